import { and, eq, isNotNull, like, min, sql } from "drizzle-orm";
import { db } from "@/db/client";
import { meterReports } from "@/db/schema/metering";
import { alerts } from "@/db/schema/system";
import { config } from "@/lib/base/config";
import type { Account } from "@/lib/rules/access/types";
import { catalog } from "@/lib/rules/catalog";
import { currentSubscription, hasEnded } from "@/lib/rules/mirror/selectors";
import type { Mirror, Subscription } from "@/lib/rules/mirror/types";
import { now } from "@/lib/stores/installation/clock";
import { enqueue } from "@/lib/stores/jobs/queue";
import { raiseAlert } from "@/lib/stores/outbox/alerts";
import { failWaitingReports, lockReports, storeReports } from "@/lib/stores/usage/outbox";

/** A change of plan puts the overage so far on its invoice. If it lapses unpaid Stripe drops that, so it is sent again. */
async function resendLapsedOverage(account: Account, before: Mirror, after: Mirror): Promise<void> {
  const was = currentSubscription(before);
  const invoice = after.invoices.find(({ id }) => id === was?.latestInvoiceId);
  if (!was?.pending || invoice?.status !== "void") return;
  const occurredAt = await now();
  const lost = (invoice.charges ?? []).flatMap(({ priceId, quantity }) => {
    const meter = was.items.find((item) => item.priceId === priceId)?.meter;
    return meter && quantity > 0 ? { meter, quantity, occurredAt, again: true } : [];
  });
  // One that was voided before its time leaves the usage to the next invoice.
  if (lost.length === 0 || Number(invoice.voidedAt) < Date.parse(was.pending.at)) return;
  await storeReports(account, was, lost);
  // Under a key of its own: a use that queued the usual job would have to wait for this transaction.
  await enqueue("report-usage", { account }, `${account.id}:again`);
}

/** Up to when Stripe has issued every invoice that could bill the subscription's usage. Null while one is a draft. */
function closedUpTo(subscription: Subscription | undefined, { invoices }: Mirror): number | null {
  if (!subscription || invoices.some((each) => each.subscriptionId === subscription.id && each.status === "draft"))
    return null;
  return hasEnded(subscription) ? Number.POSITIVE_INFINITY : +subscription.periodStart;
}

async function alertedUnits(tenantId: string, subscription: string, meter: string): Promise<number> {
  const own = and(eq(alerts.tenantId, tenantId), like(alerts.key, `overage_lost:${subscription}:${meter}:%`));
  return (await db().select({ data: alerts.data }).from(alerts).where(own)).reduce(
    (sum, { data }) => sum + Number(data.units),
    0,
  );
}

/** Compares what Stripe took with what it invoiced, whatever the cause of a difference may be. */
async function audit(account: Account, subscription: Subscription, mirror: Mirror, upTo: number): Promise<void> {
  const { id, startedAt, items, currency } = subscription;
  const nextStart = Math.min(
    ...mirror.subscriptions.flatMap((row) => (row.startedAt > startedAt ? +row.startedAt : [])),
  );
  const dated = sql`extract(epoch from coalesce(batch_at, occurred_at)) * 1000`;
  const counted = sql`status = 'reported' and ${dated} < ${String(Math.min(upTo, nextStart))}::float8`;
  const sent = await db()
    .select({
      meter: meterReports.meter,
      units:
        sql`coalesce(sum(quantity) filter (where ${counted}), 0) - coalesce(sum(quantity) filter (where again), 0)`.mapWith(
          Number,
        ),
      priceIds: sql<string[]>`json_agg(distinct price_id)`,
      unitAmount: sql`(array_agg(unit_amount order by occurred_at desc))[1]`.mapWith(Number),
      first: min(meterReports.occurredAt),
    })
    .from(meterReports)
    .where(
      and(
        eq(meterReports.accountId, account.id),
        eq(meterReports.mode, config().mode),
        isNotNull(meterReports.unitAmount),
        sql`${dated} >= ${+startedAt}::float8`,
      ),
    )
    .groupBy(meterReports.meter);

  for (const { meter, units, priceIds, unitAmount, first } of sent) {
    const prices = [...priceIds, ...items.filter((item) => item.meter === meter).map(({ priceId }) => priceId)];
    // A void renewal is a waiver. A void change is none.
    const invoiced = mirror.invoices
      .filter((each) => each.subscriptionId === id && +each.createdAt >= Number(first) - 1000)
      .filter(({ status, reason }) => status !== "void" || reason !== "subscription_update")
      .flatMap(({ charges }) => charges ?? [])
      .reduce((sum, { priceId, quantity }) => sum + (prices.includes(priceId) ? quantity : 0), 0);
    const lost = units - invoiced - (await alertedUnits(account.tenantId, id, meter));
    const data = { subscription: id, meter, units: lost, amount: Math.round(lost * unitAmount), currency };
    if (lost > 0)
      await raiseAlert({ kind: "overage_lost", cause: `${id}:${meter}:${upTo}`, tenantId: account.tenantId, data });
  }
}

/** Each billable unit ends on an invoice or in an alert. This looks whenever a period, or a subscription, has closed. */
export async function auditOverage(account: Account, before: Mirror, after: Mirror): Promise<void> {
  await resendLapsedOverage(account, before, after);
  for (const subscription of after.subscriptions) {
    const was = before.subscriptions.find(({ id }) => id === subscription.id);
    const upTo = closedUpTo(subscription, after);
    if (!was || upTo === null || upTo === closedUpTo(was, before) || catalog().overagePrices.size === 0) continue;
    // A report that was placed by the earlier mirror must be counted here. Later ones are placed by this one.
    await lockReports(account);
    await audit(account, subscription, after, upTo);
    await failWaitingReports(account, "credit_due", true);
  }
}
