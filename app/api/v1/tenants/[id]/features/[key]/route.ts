import { requireFeature } from "@/lib/access/require-feature";
import { getFeature } from "@/lib/api/entitlements";
import { serviceRoute } from "@/lib/http/endpoint";
import { findPayer } from "@/lib/tenants/accounts";

export const GET = serviceRoute(getFeature, async ({ params }) => {
  const { account } = await findPayer(params.id);
  return { feature: params.key, allowed: true as const, value: await requireFeature(account, params.key) };
});
