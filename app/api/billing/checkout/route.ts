import { postCheckout } from "@/lib/api/checkout";
import { billingRoute } from "@/lib/http/routes";
import { localeOf } from "@/lib/i18n/presentation";
import { startCheckout } from "@/lib/subscriptions/checkout";

export const POST = billingRoute(postCheckout, async ({ payer, body, request }) => {
  const { id, url } = await startCheckout(payer, {
    price: body.price_id,
    seats: body.seat_count,
    currency: body.currency,
    locale: localeOf(request.headers, payer.tenant),
  });
  return { checkout_url: url, session_id: id };
});
