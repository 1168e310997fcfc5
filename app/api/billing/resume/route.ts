import { postResume } from "@/lib/api/changes";
import { statusBody } from "@/lib/api/status";
import { billingRoute } from "@/lib/http/routes";
import { resumeSubscription } from "@/lib/subscriptions/cancel";

export const POST = billingRoute(postResume, async ({ payer: { account }, body }) => {
  await resumeSubscription(account, body.reason || null);
  return statusBody(account);
});
