import { catalog } from "../catalog";
import { publicUrl } from "../config";
import { findPayer } from "../tenants/accounts";
import { findInvitation } from "../tenants/invitations";
import { canSendMail, sendMail } from "./transport";

export async function sendInvitation(invitationId: string): Promise<void> {
  const invitation = await findInvitation(invitationId);
  if (!invitation || !canSendMail()) return;
  const { tenant } = await findPayer(invitation.tenantId);
  await sendMail({
    to: invitation.email,
    subject: `Join ${tenant.name} on ${catalog().product.name}`,
    text: `You are invited to join ${tenant.name}.\n\n${publicUrl(`/invite/${invitation.id}`)}\n`,
  });
}
