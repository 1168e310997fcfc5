import { readSnapshot } from "@/lib/access/snapshot";
import { entitlementsBody, getOwnEntitlements } from "@/lib/api/entitlements";
import { billingRoute } from "@/lib/http/routes";

export const GET = billingRoute(getOwnEntitlements, async ({ payer }) =>
  entitlementsBody(await readSnapshot(payer.account)),
);
