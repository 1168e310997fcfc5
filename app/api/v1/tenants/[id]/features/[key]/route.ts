import { checkFeature } from "@/lib/access/require-feature";
import { snapshotForService } from "@/lib/access/snapshot";
import { getFeature } from "@/lib/api/entitlements";
import { ownerRoute } from "@/lib/http/routes";

export const GET = ownerRoute(getFeature, async ({ owner, params: { key } }) => ({
  feature: key,
  allowed: true as const,
  value: checkFeature(await snapshotForService(owner), key),
}));
