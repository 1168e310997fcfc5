import { requireFeature } from "@/lib/access/require-feature";
import { getFeature } from "@/lib/api/entitlements";
import { tenantRoute } from "@/lib/http/endpoint";

export const GET = tenantRoute(getFeature, async ({ payer, params: { key } }) => ({
  feature: key,
  allowed: true as const,
  value: await requireFeature(payer.account, key),
}));
