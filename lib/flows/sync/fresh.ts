import { isAppError } from "@/lib/base/errors";
import type { Account } from "@/lib/rules/access/types";
import { basisOf } from "@/lib/rules/changes/freshness";
import type { Mirror } from "@/lib/rules/mirror/types";
import type { Focus } from "@/lib/rules/sync/focus";
import { withAccountLock } from "@/lib/stores/accounts/account-lock";
import { syncAccount } from "./sync-account";

function stateOf({ subscriptions }: Mirror): string {
  return subscriptions.map((row) => [basisOf(row), row.scheduleId, row.pending?.at, row.collectionPaused]).join();
}

/**
 * Does the work on what Stripe has at this moment. Stripe has no conditional write, so someone else can still get in
 * between. If Stripe refuses the work for that, it is decided once more, on what is then so.
 */
export function onFreshMirror<T>(
  account: Account,
  work: (mirror: Mirror, again: boolean) => Promise<T>,
  focus?: Focus,
): Promise<T> {
  return withAccountLock(account, async () => {
    const mirror = await syncAccount(account, focus);
    return work(mirror, false).catch(async (error: unknown) => {
      if (!isAppError(error, "stripe_refused")) throw error;
      const fresh = await syncAccount(account, focus);
      if (stateOf(fresh) === stateOf(mirror)) throw error;
      return work(fresh, true);
    });
  });
}
