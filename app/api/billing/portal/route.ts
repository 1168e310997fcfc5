import { postPortal } from "@/lib/api/changes";
import { AppError } from "@/lib/errors";
import { billingRoute } from "@/lib/http/routes";
import { localeOf } from "@/lib/i18n/presentation";
import { currentOperation } from "@/lib/operation";
import { portalLink } from "@/lib/subscriptions/portal";

export const POST = billingRoute(postPortal, async ({ payer, body, request }) => {
  // A member's portal is theirs alone, so no key opens it.
  if (payer.account.memberId && currentOperation().actor.type !== "user") throw new AppError("forbidden");
  const locale = localeOf(request.headers, payer.tenant);
  return {
    portal_url: await portalLink(payer, { flow: body.flow, price: body.price_id, seats: body.seat_count, locale }),
  };
});
