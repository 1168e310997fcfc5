import { getUsage, idempotencyKeyOf, postUsage, quotaHeaders, usageBody } from "@/lib/api/usage";
import { isAppError } from "@/lib/errors";
import { tenantRoute } from "@/lib/http/endpoint";
import { timeZoneOf } from "@/lib/i18n/presentation";
import { consume } from "@/lib/usage/consume";
import { resolveRange, usageByDay } from "@/lib/usage/history";

export const POST = tenantRoute(postUsage, async ({ payer, body: { meter, quantity }, request, headers }) => {
  try {
    const result = usageBody(
      await consume(payer.account, meter, { quantity, idempotencyKey: idempotencyKeyOf(request) }),
    );
    Object.assign(headers, quotaHeaders(result));
    return result;
  } catch (error) {
    if (isAppError(error, "quota_exceeded")) Object.assign(headers, quotaHeaders(error.details ?? {}));
    throw error;
  }
});

export const GET = tenantRoute(getUsage, async ({ payer, query }) => {
  const range = await resolveRange(query, timeZoneOf(payer.tenant));
  return { ...range, time_zone: timeZoneOf(payer.tenant), days: await usageByDay(payer, range) };
});
