import { putPrice } from "@/lib/api/grants";
import { setOwnPrice } from "@/lib/catalog/own-price";
import { tenantRoute } from "@/lib/http/routes";

export const PUT = tenantRoute(putPrice, async ({ payer, params, body }) => {
  await setOwnPrice(payer, params.key, body.stripe_price_id);
  return { price_id: params.key, ...body };
});
