import { getFeature } from "@/lib/edges/api/entitlements";
import { checkRoute } from "@/lib/edges/api/routes";
import { checkFeature } from "@/lib/flows/access/require-feature";

export const GET = checkRoute(getFeature, (snapshot, { key }) => ({
  feature: key,
  allowed: true as const,
  value: checkFeature(snapshot, key),
}));
