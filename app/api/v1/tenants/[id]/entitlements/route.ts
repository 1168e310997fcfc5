import { readSnapshot } from "@/lib/access/snapshot";
import { entitlementsBody, getEntitlements } from "@/lib/api/entitlements";
import { serviceRoute } from "@/lib/http/endpoint";
import { findPayer } from "@/lib/tenants/accounts";

export const GET = serviceRoute(getEntitlements, async ({ params }) => {
  const { account } = await findPayer(params.id);
  return entitlementsBody(await readSnapshot(account));
});
