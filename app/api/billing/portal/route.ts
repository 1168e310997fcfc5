import { postPortal } from "@/lib/api/changes";
import { billingRoute } from "@/lib/http/endpoint";
import { localeOf } from "@/lib/i18n/presentation";
import { portalLink } from "@/lib/subscriptions/portal";

export const POST = billingRoute(postPortal, async ({ payer, body, request }) => ({
  portal_url: await portalLink(payer, {
    flow: body.flow,
    price: body.price_id,
    seats: body.seat_count,
    locale: localeOf(request.headers, payer.tenant),
  }),
}));
