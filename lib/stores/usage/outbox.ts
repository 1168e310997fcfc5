import { randomUUID } from "node:crypto";
import type { SQL } from "drizzle-orm";
import { and, eq, gte, inArray, isNull, sql } from "drizzle-orm";
import { db } from "@/db/client";
import { lock } from "@/db/locks";
import { accounts } from "@/db/schema/accounts";
import { meterReports } from "@/db/schema/metering";
import { MINUTE_MS } from "@/lib/base/calendar";
import { config } from "@/lib/base/config";
import type { Account, Snapshot } from "@/lib/rules/access/types";
import { meteredItem } from "@/lib/rules/mirror/selectors";
import type { Subscription } from "@/lib/rules/mirror/types";
import { unitOf } from "@/lib/rules/pricing/rate";
import { accountColumns, belongingTo } from "@/lib/stores/accounts/accounts";
import { enqueue } from "@/lib/stores/jobs/queue";
import { raiseAlert } from "@/lib/stores/outbox/alerts";

export type NewReport = { meter: string; quantity: number; occurredAt: Date; again?: boolean };

export const pendingReports = (...conditions: SQL[]): SQL | undefined =>
  and(eq(meterReports.mode, config().mode), eq(meterReports.status, "pending"), ...conditions);

/** While it is held, no report of the account's is on its way to Stripe. */
export function lockReports(account: Account): Promise<void> {
  return lock(`report:${account.id}`);
}

export function queueReport(account: Account): Promise<void> {
  return enqueue("report-usage", { account }, account.id);
}

export async function queueStrandedReports(): Promise<void> {
  const owing = await db()
    .select(accountColumns)
    .from(accounts)
    .where(
      inArray(
        accounts.id,
        db()
          .select({ id: meterReports.accountId })
          .from(meterReports)
          .where(pendingReports(sql`(quantity > 0 or batch_id is not null)`)),
      ),
    );
  for (const account of owing) await queueReport(account);
}

export async function storeReports(
  account: Account,
  subscription: Pick<Subscription, "items" | "currency"> | null,
  rows: NewReport[],
): Promise<void> {
  const priced = rows.map((row) => {
    const { priceId, rate } = meteredItem(subscription, row.meter) ?? {};
    return {
      mode: config().mode,
      ...belongingTo(account),
      ...row,
      priceId,
      unitAmount: rate === undefined ? null : unitOf(rate),
      currency: subscription?.currency,
    };
  });
  await db().insert(meterReports).values(priced);
}

/** Call it in the transaction that stores the use or the refund. */
export async function addToOutbox({ account, facts }: Snapshot, rows: NewReport[]): Promise<void> {
  const billed = rows.filter((row) => row.quantity !== 0);
  if (billed.length === 0) return;
  await storeReports(account, facts.subscription, billed);
  await queueReport(account);
}

/** Marks rows as never to be billed by Stripe, and tells staff what they are worth. Returns whether there were any. */
export async function failReports(which: SQL | undefined, batchId: string, error: string): Promise<boolean> {
  const rows = await db().update(meterReports).set({ status: "failed", error, batchId }).where(which).returning();
  const [first] = rows;
  if (!first) return false;
  const units = rows.reduce((sum, row) => sum + row.quantity, 0);
  const amount = Math.round(rows.reduce((sum, row) => sum + row.quantity * (row.unitAmount ?? 0), 0));
  const { meter, currency } = first;
  const data = { meter, units: Math.abs(units), error, amount: currency && Math.abs(amount), currency };
  const kind = units < 0 ? "overage_credit_due" : "usage_report_failed";
  if (units !== 0) await raiseAlert({ kind, cause: batchId, tenantId: first.tenantId, data });
  return true;
}

/** Gives up on what is still waiting, a meter at a time. With `creditsOnly`, just where refunds outweigh use. */
export async function failWaitingReports(account: Account, error: string, creditsOnly = false): Promise<void> {
  const own = [eq(meterReports.accountId, account.id), ...(creditsOnly ? [isNull(meterReports.batchId)] : [])];
  const sums = await db()
    .select({ meter: meterReports.meter, units: sql`sum(quantity)`.mapWith(Number) })
    .from(meterReports)
    .where(pendingReports(...own))
    .groupBy(meterReports.meter);
  for (const { meter } of sums.filter(({ units }) => !creditsOnly || units < 0)) {
    await failReports(pendingReports(...own, eq(meterReports.meter, meter)), randomUUID(), error);
  }
}

/** A minute's allowance covers what Stripe had yet to count at that time. */
export async function hasOverageSince(account: Account, since: Date | null): Promise<boolean> {
  const recent = gte(meterReports.occurredAt, new Date(Number(since) - MINUTE_MS));
  const found = await db()
    .select({ id: meterReports.id })
    .from(meterReports)
    .where(and(eq(meterReports.accountId, account.id), recent))
    .limit(1);
  return found.length > 0;
}
