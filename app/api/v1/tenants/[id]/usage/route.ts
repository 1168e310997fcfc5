import { getUsage, idempotencyKeyOf, postUsage, quotaHeaders, usageBody } from "@/lib/api/usage";
import { isAppError } from "@/lib/errors";
import { ownerRoute, tenantRoute } from "@/lib/http/routes";
import { timeZoneOf } from "@/lib/i18n/presentation";
import { admittedOrThrown, consumeForService } from "@/lib/usage/consume";
import { resolveRange } from "@/lib/usage/day-range";
import { usageByDay } from "@/lib/usage/history";

export const POST = ownerRoute(postUsage, async ({ owner, body: { meter, quantity }, request, headers }) => {
  try {
    const result = usageBody(
      admittedOrThrown(
        await consumeForService(owner, [{ meter, quantity, idempotencyKey: idempotencyKeyOf(request) }]),
      ),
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
