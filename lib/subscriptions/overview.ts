import { withTenant } from "@/db/client";
import { readSnapshot, type Snapshot } from "../access/snapshot";
import { currentSubscription, type Mirror, readMirror, type Subscription } from "../sync/mirror";
import type { Account } from "../tenants/accounts";
import { seatsInUse } from "../tenants/seats";
import { type Reading, readMeters } from "../usage/reading";

export type Overview = Snapshot & {
  mirror: Mirror;
  subscription: Subscription | null;
  meters: Reading[];
  seatsUsed: number;
};

/** All that the billing page and the status body show. It comes from the mirror, so it works while Stripe is down. */
export function readOverview(account: Account): Promise<Overview> {
  return withTenant(account.tenantId, async () => {
    const [snapshot, mirror, seatsUsed] = await Promise.all([
      readSnapshot(account),
      readMirror(account),
      seatsInUse(account.tenantId),
    ]);
    return { ...snapshot, mirror, subscription: currentSubscription(mirror), meters: readMeters(snapshot), seatsUsed };
  });
}
