import { postUpgrade, previewOrApply } from "@/lib/api/changes";
import { billingRoute } from "@/lib/http/routes";

export const POST = billingRoute(postUpgrade, ({ payer, body }) =>
  previewOrApply(payer.account, { price: body.price_id }, body),
);
