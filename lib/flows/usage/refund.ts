import { and, eq, gt, gte, inArray, sql } from "drizzle-orm";
import { db } from "@/db/client";
import { usageRecords } from "@/db/schema/usage";
import { AppError, invalidField } from "@/lib/base/errors";
import type { Account, Snapshot } from "@/lib/rules/access/types";
import { catalog, keyNow } from "@/lib/rules/catalog";
import type { Meter } from "@/lib/rules/catalog/types";
import { monthOf, overagePrice, spendingAfter } from "@/lib/rules/usage/cap";
import type { Reading } from "@/lib/rules/usage/reading";
import { counterAfter, isWithin, readCounts, readMeter } from "@/lib/rules/usage/reading";
import type { UsageRecord } from "@/lib/rules/usage/record";
import { paidApart } from "@/lib/rules/usage/record";
import { storeDraws, storeSpending } from "@/lib/stores/spending/balances";
import { addToOutbox } from "@/lib/stores/usage/outbox";
import { storeUsage } from "@/lib/stores/usage/records";
import { withUsageLock } from "./consume";

type Unbilled = { units: number; price: number | null; at: number };

/**
 * Without the use, its own overage would not have been billed, nor as much of the overage after it in its window.
 * This goes by what was billed, not by today's limit, which a grant or another plan may have changed.
 */
async function unbill(use: UsageRecord, { key, earlierKeys }: Meter, units: number): Promise<Unbilled[]> {
  const { id, accountId, meter, windowStart, createdAt, billed } = usageRecords;
  const since = and(
    eq(accountId, use.accountId),
    inArray(meter, [key, ...earlierKeys]),
    eq(windowStart, use.windowStart),
    gte(createdAt, use.createdAt),
    gt(billed, 0),
  );
  return db().execute<Unbilled>(sql`
    with due as (
      select id, least(own, ${units} + own - sum(own) over (order by ${eq(id, use.id)} desc, created_at desc, id)) as units
      from ${usageRecords}, lateral (
        select greatest(0, billed - case when ${eq(id, use.id)} then 0 else coalesce((payment->>'displaced')::bigint, 0) end) as own
      ) beyond_limit where ${since}
    )
    update ${usageRecords} set billed = billed - units from due where due.id = ${id} and units > 0 
    returning units::float8, (payment->>'price')::float8 as price, (extract(epoch from created_at) * 1000)::float8 as at`);
}

async function takeBackOverage(snapshot: Snapshot, meter: string, unbilled: Unbilled[]): Promise<void> {
  if (unbilled.length === 0) return;
  const quantity = -unbilled.reduce((sum, { units }) => sum + units, 0);
  await addToOutbox(snapshot, [{ meter, quantity, occurredAt: snapshot.now }]);
  const worth = unbilled
    .filter(({ at }) => at >= +monthOf(snapshot).start)
    .reduce((sum, { units, price }) => sum + units * (price ?? overagePrice(snapshot, meter) ?? 0), 0);
  if (worth > 0 && snapshot.spending) await storeSpending(snapshot.account, spendingAfter(snapshot, -worth));
}

/** Takes back a use whose work failed, and gives the meter as it then stands. Asking again changes nothing. */
export function refundUse(account: Account, id: string): Promise<Reading> {
  return withUsageLock(account, async (snapshot) => {
    const own = and(eq(usageRecords.accountId, account.id), eq(usageRecords.id, id));
    const [use] = await db().select().from(usageRecords).where(own);
    const meter = catalog().meters.get(keyNow("meter", use?.meter ?? ""));
    if (!use || !meter) throw new AppError("not_found");
    if (use.quantity < 0) throw invalidField("usage_id", "names a release, which cannot be refunded");
    if (use.refundedAt) return readMeter(meter, snapshot);

    await db().update(usageRecords).set({ refundedAt: snapshot.now }).where(own);
    // It goes back only to a count that it went into. Its time does not tell: a purchase may have been heard of late.
    const { all, free } = readCounts(meter, snapshot);
    const { credited = 0, carried = 0, short = 0, draws = [], countedFrom = +use.windowStart } = use.payment ?? {};
    const back = ({ span }: typeof all, from: Date): number => (isWithin(span, from) ? carried - use.quantity : 0);
    const added = { all: back(all, new Date(countedFrom)), free: use.free ? back(free, use.windowStart) : 0 };
    const counter = counterAfter(meter, snapshot, added, -paidApart(use));
    await storeUsage([], [[account, counter]]);
    await storeDraws(draws.map(([lot, credits]) => [lot, -credits]));
    await takeBackOverage(snapshot, meter.key, await unbill(use, meter, use.quantity - credited - carried - short));
    return readMeter(meter, { ...snapshot, counters: [counter, ...snapshot.counters] });
  });
}
