import { and, eq, gte, isNull, sql } from "drizzle-orm";
import { db } from "@/db/client";
import { usageRecords } from "@/db/schema/usage";
import { replanned } from "@/db/statements";
import { dayIn } from "@/lib/base/calendar";
import { config } from "@/lib/base/config";
import type { Account } from "@/lib/rules/access/types";
import { keyNow } from "@/lib/rules/catalog";
import type { Lot } from "@/lib/rules/spending/types";
import { lotsWithInvoices, REVOKED } from "@/lib/stores/access/lot-sql";
import { addUp, type DailyUsage } from "@/lib/stores/usage/history";

export type StoredLot = Lot & { pack: string | null; invoiceId: string | null; reason: string | null };
type Row = Omit<StoredLot, "createdAt" | "expiresAt"> & { createdAt: number; expiresAt: number | null };

const MAX_LISTED = 1000;
const ms = (column: string): string => `(extract(epoch from ${column}) * 1000)::float8`;

/** The newest first. Of more than 1,000, those that are used up or over are the ones left out. */
export async function listLots(account: Account, now: Date): Promise<StoredLot[]> {
  const rows = await db().execute<Row>(sql`
    select l.id, l.kind, l.credits::float8, l.spent::float8, ${sql.raw(REVOKED)} as revoked, l.pack, l.reason,
      l.invoice_id as "invoiceId", ${sql.raw(ms("l.created_at"))} as "createdAt", ${sql.raw(ms("l.expires_at"))} as "expiresAt"
    from ${sql.raw(lotsWithInvoices())} where l.account_id = ${account.id}
    order by l.spent < l.credits and coalesce(l.expires_at > ${now.toISOString()}, true) desc, l.created_at desc
    limit ${MAX_LISTED}`);
  return rows
    .map((row) => ({
      ...row,
      createdAt: new Date(row.createdAt),
      expiresAt: row.expiresAt === null ? null : new Date(row.expiresAt),
    }))
    .sort((a, b) => +b.createdAt - +a.createdAt || a.id.localeCompare(b.id));
}

export async function newestLotId({ id }: Account): Promise<string | undefined> {
  const newest = `select l.id from ${lotsWithInvoices()} where l.account_id = $1::uuid order by l.created_at desc, l.id limit 1`;
  return (await replanned<{ id: string }>(newest, id))[0]?.id;
}

/** Each `quantity` is in credits. Refunded uses are left out. */
export async function creditsByDay(account: Account, since: Date, timeZone: string): Promise<DailyUsage[]> {
  const { accountId, createdAt, refundedAt, meter } = usageRecords;
  const at = sql`date_bin('15 minutes', created_at, timestamptz 'epoch')`.mapWith(createdAt);
  const rows = await db()
    .select({
      at,
      meter,
      quantity: sql`sum((payment->>'credited')::bigint * (payment->>'rate')::bigint)`.mapWith(Number),
    })
    .from(usageRecords)
    .where(
      and(eq(accountId, account.id), gte(createdAt, since), isNull(refundedAt), sql`payment->>'credited' is not null`),
    )
    .groupBy(at, meter);
  const days = rows.map((row) => ({
    day: dayIn(row.at, timeZone),
    meter: keyNow("meter", row.meter),
    quantity: row.quantity,
  }));
  return addUp(days, (row) => `${row.day} ${row.meter}`);
}

export type CreditTotals = Record<"sold" | "given" | "spent" | "expired" | "takenBack" | "outstanding", number> & {
  /** Paid for packs with tax, less what went back. */
  money: { currency: string; amount: number }[];
};

/** Over every account. Held credits count as outstanding. */
export async function creditTotals(now: Date): Promise<CreditTotals> {
  const [[totals], money] = await Promise.all([
    db().execute<Omit<CreditTotals, "money">>(sql`
      select coalesce(sum(credits) filter (where kind = 'purchase'), 0)::float8 as sold,
        coalesce(sum(credits) filter (where kind = 'gift'), 0)::float8 as given,
        coalesce(sum(spent), 0)::float8 as spent, coalesce(sum(back), 0) as "takenBack",
        coalesce(sum(credits - spent - back) filter (where ended), 0) as expired,
        coalesce(sum(credits - spent - back) filter (where ended is not true), 0) as outstanding
      from (select l.*, least(${sql.raw(REVOKED)}, l.credits - l.spent) as back, l.expires_at <= ${now.toISOString()} as ended
        from ${sql.raw(lotsWithInvoices())}) lots`),
    db().execute<CreditTotals["money"][number]>(sql`
      select currency, sum(case when dispute_status = 'lost' then 0 else amount_paid - amount_refunded end)::float8 as amount
      from invoices where mode = ${config().mode} and pack is not null group by 1 order by 1`),
  ]);
  if (!totals) throw new Error("A sum gave no row.");
  return { ...totals, money: [...money] };
}
