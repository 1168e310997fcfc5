import { readSnapshot } from "@/lib/access/snapshot";
import { entitlementsBody, getEntitlements } from "@/lib/api/entitlements";
import { tenantRoute } from "@/lib/http/endpoint";

export const GET = tenantRoute(getEntitlements, async ({ payer }) =>
  entitlementsBody(await readSnapshot(payer.account)),
);
