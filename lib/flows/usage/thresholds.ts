import { iso } from "@/lib/base/calendar";
import type { Account } from "@/lib/rules/access/types";
import { NEAR } from "@/lib/rules/usage/reading";
import type { UsageRecord } from "@/lib/rules/usage/record";
import { paidApart } from "@/lib/rules/usage/record";
import { publish } from "@/lib/stores/outbox/publish";
import { queueMail } from "@/lib/stores/outbox/queue-mail";

function crosses(record: UsageRecord, share: number): boolean {
  const { usedAfter, quantity, limitThen, payment } = record;
  const after = usedAfter - (payment?.creditedAfter ?? 0);
  const before = after - quantity + paidApart(record) + (payment?.carried ?? 0);
  return limitThen !== null && after >= limitThen * share && before < limitThen * share;
}

/** Once for each limit in each window, however often refunds take the count back under it. */
export async function announceThresholds(account: Account, records: UsageRecord[]): Promise<void> {
  for (const record of records) {
    const reached = crosses(record, 1);
    if (!reached && !crosses(record, NEAR)) continue;
    const { meter, usedAfter: used, limitThen: limit, windowStart, resetAt, createdAt } = record;
    // A meter that never resets has one window for ever, so there it is once a day.
    const cause = `${meter}:${limit}:${resetAt ? windowStart.toISOString() : createdAt.toISOString().slice(0, 10)}`;
    await queueMail(account, { type: reached ? "usage_limit" : "usage_near", cause, about: { meter } });
    if (reached) {
      await publish(account, {
        type: "limit.reached",
        cause,
        data: { meter, used, limit, reset_at: iso(resetAt) },
      });
    }
  }
}
