import { postSeats, previewOrApply } from "@/lib/api/changes";
import { billingRoute } from "@/lib/http/routes";

export const POST = billingRoute(postSeats, ({ payer, body }) =>
  previewOrApply(payer.account, { seats: body.seat_count }, body),
);
