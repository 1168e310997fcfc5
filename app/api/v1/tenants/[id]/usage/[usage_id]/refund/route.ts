import { meterBody } from "@/lib/api/entitlements";
import { postRefund, quotaHeaders } from "@/lib/api/usage";
import { tenantRoute } from "@/lib/http/routes";
import { refundUse } from "@/lib/usage/refund";

export const POST = tenantRoute(postRefund, async ({ payer, params: { usage_id: id }, headers }) => {
  const reading = await refundUse(payer.account, id);
  const result = { id, ...meterBody(reading, reading.span?.end ?? null) };
  Object.assign(headers, quotaHeaders(result));
  return result;
});
