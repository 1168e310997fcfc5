import { createGrant, listGrants } from "@/lib/access/grants";
import { getGrants, grantBody, postGrant, toNewGrant } from "@/lib/api/grants";
import { tenantRoute } from "@/lib/http/routes";

export const GET = tenantRoute(getGrants, async ({ payer }) => ({
  grants: (await listGrants(payer.account)).map(grantBody),
}));

export const POST = tenantRoute(postGrant, async ({ payer, body }) =>
  grantBody(await createGrant(payer.account, toNewGrant(body))),
);
