import { revokeGrant } from "@/lib/access/grants";
import { deleteGrant, grantBody } from "@/lib/api/grants";
import { tenantRoute } from "@/lib/http/routes";

export const DELETE = tenantRoute(deleteGrant, async ({ payer, params }) =>
  grantBody(await revokeGrant(payer.account, params.grant_id)),
);
