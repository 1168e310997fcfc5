import { snapshotForService } from "@/lib/access/snapshot";
import { entitlementsBody, getEntitlements } from "@/lib/api/entitlements";
import { ownerRoute } from "@/lib/http/routes";

export const GET = ownerRoute(getEntitlements, async ({ owner }) => entitlementsBody(await snapshotForService(owner)));
