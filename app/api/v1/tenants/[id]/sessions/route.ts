import { postSession } from "@/lib/api/members";
import { createGuestLink } from "@/lib/auth/guest-pass";
import { tenantRoute } from "@/lib/http/routes";

export const POST = tenantRoute(postSession, async ({ payer, body }) => {
  const { url, expiresAt } = await createGuestLink(payer.tenant.id, body);
  return { url, expires_at: expiresAt.toISOString() };
});
