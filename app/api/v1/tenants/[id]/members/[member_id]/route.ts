import { deleteMember, memberBody, patchMember } from "@/lib/api/members";
import { tenantRoute } from "@/lib/http/routes";
import { changeMember, removeMember } from "@/lib/tenants/members";

export const PATCH = tenantRoute(patchMember, async ({ payer, params, body }) =>
  memberBody(await changeMember(payer, params.member_id, body)),
);

export const DELETE = tenantRoute(deleteMember, async ({ payer, params }) =>
  memberBody(await removeMember(payer, params.member_id)),
);
