import { postCancel } from "@/lib/api/changes";
import { statusBody } from "@/lib/api/status";
import { billingRoute } from "@/lib/http/routes";
import { cancelSubscription } from "@/lib/subscriptions/cancel";

export const POST = billingRoute(postCancel, async ({ payer: { account }, body }) => {
  await cancelSubscription(account, body.reason || null);
  return statusBody(account);
});
