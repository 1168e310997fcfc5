import { and, between, eq, gte, inArray, isNull, lt, type SQL, sql } from "drizzle-orm";
import { db, transaction, withTenant } from "@/db/client";
import { tenants } from "@/db/schema/tenants";
import { usageDays, usageRecords } from "@/db/schema/usage";
import { addDays, DAY_MS, dayIn } from "../calendar";
import { now } from "../clock";
import { config } from "../config";
import { AppError } from "../errors";
import { timeZoneOf } from "../i18n/presentation";
import type { Payer } from "../tenants/accounts";

/** `day` is a date in the tenant's time zone. Refunded uses are left out. */
export type DailyUsage = { day: string; meter: string; quantity: number };
/** Both ends are included. */
export type DayRange = { from: string; to: string };

const MAX_DAYS = 366;
const ROLLED_UP_AT_ONCE = 5000;

/** Every time zone's midnight falls on a quarter hour, so Postgres sums those and needs to know no zone. */
const quarterHour: SQL<Date> = sql`date_bin('15 minutes', created_at, timestamptz 'epoch')`.mapWith(
  usageRecords.createdAt,
);

function addUp<Row extends DailyUsage>(rows: Row[], keyOf: (row: Row) => string): Row[] {
  const totals = new Map<string, Row>();
  for (const row of rows)
    totals.set(keyOf(row), { ...row, quantity: row.quantity + (totals.get(keyOf(row))?.quantity ?? 0) });
  return [...totals.values()];
}

export function lastDays(count: number, at: Date, timeZone: string): DayRange {
  const to = dayIn(at, timeZone);
  return { from: dayIn(addDays(new Date(to), 1 - count), "UTC"), to };
}

export async function resolveRange(asked: Partial<DayRange>, timeZone: string): Promise<DayRange> {
  const to = asked.to ?? dayIn(await now(), timeZone);
  const from = asked.from ?? lastDays(30, new Date(to), "UTC").from;
  if (from > to || from < lastDays(MAX_DAYS, new Date(to), "UTC").from) {
    throw new AppError("invalid_request", {
      field: "from",
      problem: `must be within the ${MAX_DAYS} days up to the last day`,
    });
  }
  return { from, to };
}

export function daysOf({ from, to }: DayRange): string[] {
  const count = (Date.parse(to) - Date.parse(from)) / DAY_MS + 1;
  return Array.from({ length: count }, (_, place) => dayIn(addDays(new Date(from), place), "UTC"));
}

export function usageByDay({ tenant, account }: Payer, { from, to }: DayRange): Promise<DailyUsage[]> {
  return withTenant(tenant.id, async () => {
    const timeZone = timeZoneOf(tenant);
    const around = and(
      gte(usageRecords.createdAt, addDays(new Date(from), -1)),
      lt(usageRecords.createdAt, addDays(new Date(to), 2)),
    );
    const [recent, rolledUp] = await Promise.all([
      db()
        .select({ at: quarterHour, meter: usageRecords.meter, quantity: sql`sum(quantity)`.mapWith(Number) })
        .from(usageRecords)
        .where(and(eq(usageRecords.accountId, account.id), isNull(usageRecords.refundedAt), around))
        .groupBy(quarterHour, usageRecords.meter),
      db()
        .select({ day: usageDays.day, meter: usageDays.meter, quantity: usageDays.quantity })
        .from(usageDays)
        .where(and(eq(usageDays.accountId, account.id), between(usageDays.day, from, to))),
    ]);
    const rows = [
      ...rolledUp,
      ...recent.map(({ at, meter, quantity }) => ({ day: dayIn(at, timeZone), meter, quantity })),
    ];
    const keyOf = ({ day, meter }: DailyUsage): string => `${day} ${meter}`;
    return addUp(rows, keyOf)
      .filter(({ day }) => day >= from && day <= to)
      .sort((a, b) => keyOf(a).localeCompare(keyOf(b)));
  });
}

async function rollUpSome(before: Date): Promise<number> {
  const some = db()
    .select({ id: usageRecords.id })
    .from(usageRecords)
    .where(lt(usageRecords.createdAt, before))
    .limit(ROLLED_UP_AT_ONCE);
  const removed = await db().delete(usageRecords).where(inArray(usageRecords.id, some)).returning();
  const kept = removed.filter((use) => !use.refundedAt);
  if (kept.length === 0) return removed.length;

  const owners = await db()
    .select()
    .from(tenants)
    .where(inArray(tenants.id, [...new Set(kept.map((use) => use.tenantId))]));
  const zones = new Map(owners.map((tenant) => [tenant.id, timeZoneOf(tenant)]));
  const days = kept.map(({ tenantId, accountId, meter, quantity, createdAt }) => ({
    ...{ tenantId, accountId, meter, quantity },
    day: dayIn(createdAt, zones.get(tenantId) ?? "UTC"),
  }));
  await db()
    .insert(usageDays)
    .values(addUp(days, ({ accountId, meter, day }) => `${accountId} ${meter} ${day}`))
    .onConflictDoUpdate({
      target: [usageDays.accountId, usageDays.day, usageDays.meter],
      set: { quantity: sql`usage_days.quantity + excluded.quantity` },
    });
  return removed.length;
}

/** Replaces old records with daily totals. Their idempotency keys go with them, and they can no longer be refunded. */
export async function rollUpUsage(): Promise<void> {
  const before = addDays(await now(), -config().USAGE_RETENTION_DAYS);
  while ((await transaction(() => rollUpSome(before))) === ROLLED_UP_AT_ONCE);
}
