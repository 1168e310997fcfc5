import { entitlementsBody, getEntitlements } from "@/lib/edges/api/entitlements";
import { checkRoute } from "@/lib/edges/api/routes";

export const GET = checkRoute(getEntitlements, (snapshot) => entitlementsBody(snapshot));
