import { getMembers, memberBody, postMember } from "@/lib/api/members";
import { tenantRoute } from "@/lib/http/routes";
import { readOverview } from "@/lib/subscriptions/overview";
import { listMembers } from "@/lib/tenants/member-list";
import { addMember } from "@/lib/tenants/members";
import { seatLimits } from "@/lib/tenants/seat-cap";

export const GET = tenantRoute(getMembers, async ({ payer: { tenant, account } }) => {
  const [members, overview] = await Promise.all([listMembers(tenant.id), readOverview(account)]);
  return { members: members.map(memberBody), seats_used: overview.seatsUsed, seat_cap: seatLimits(overview).cap };
});

export const POST = tenantRoute(postMember, async ({ payer, body }) => memberBody(await addMember(payer, body)));
