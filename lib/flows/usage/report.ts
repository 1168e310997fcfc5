import { and, eq, gte, inArray, isNotNull, isNull, sql } from "drizzle-orm";
import { db, transaction, withTenant } from "@/db/client";
import { meterReports } from "@/db/schema/metering";
import { DAY_MS, toSeconds } from "@/lib/base/calendar";
import { isAppError } from "@/lib/base/errors";
import { identifier } from "@/lib/base/input";
import { syncAccount } from "@/lib/flows/sync/sync-account";
import type { Account } from "@/lib/rules/access/types";
import { keyNow } from "@/lib/rules/catalog";
import { currentSubscription, hasEnded } from "@/lib/rules/mirror/selectors";
import { placeBatch, planBatches } from "@/lib/rules/usage/batches";
import { billingMonth } from "@/lib/rules/usage/window";
import { readSnapshot } from "@/lib/stores/access/snapshot";
import { now } from "@/lib/stores/installation/clock";
import { installationId } from "@/lib/stores/installation/id";
import { readMirror } from "@/lib/stores/mirror/read";
import { isUsageHeld } from "@/lib/stores/quotes/quotes";
import { stripeTransaction } from "@/lib/stores/stripe/capacity";
import { readMeterErrors } from "@/lib/stores/stripe/meter-errors";
import { eventNameOf, sendMeterEvent } from "@/lib/stores/stripe/meters";
import { failReports, failWaitingReports, lockReports, pendingReports, queueReport } from "@/lib/stores/usage/outbox";
import { meterReadBy } from "./stripe-meter";
import { awaitTotals } from "./totals";

type OpenBatch = {
  id: string | null;
  meter: string;
  priceId: string | null;
  at: Date | null;
  batchedAt: Date | null;
  value: number;
};
type Delivery = { priceId?: string | null; batchAt?: Date; batchedAt?: Date };

const ROWS_PER_RUN = 10_000;
/** Stripe promises to know an identifier for a day. After that, sending again could bill twice. */
const SAFE_TO_RESEND_MS = DAY_MS * 0.95;

/** Stripe takes one call at a time for each customer and meter. */
function withReportLock<T>(account: Account, work: () => Promise<T>): Promise<T> {
  return stripeTransaction(() =>
    withTenant(account.tenantId, async () => {
      await lockReports(account);
      return work();
    }),
  );
}

/** Keeps Stripe's meters still for the account, with all that was reported counted, until the open transaction ends. */
export function holdReports(account: Account, customerId: string): Promise<void> {
  return withReportLock(account, () => awaitTotals(account, customerId));
}

/** What Stripe has been sent for the period that is running, by meter. */
async function onOpenInvoice(account: Account, at: Date): Promise<Map<string, number>> {
  const subscription = currentSubscription(await readMirror(account));
  if (!subscription || hasEnded(subscription)) return new Map();
  // A renewal that has not been heard of yet has closed the mirrored period all the same.
  const since = at < subscription.periodEnd ? subscription.periodStart : billingMonth(subscription.anchor, at).start;
  const { accountId, meter, status, priceId, batchAt } = meterReports;
  const held = inArray(
    priceId,
    subscription.items.map((item) => item.priceId),
  );
  const sums = await db()
    .select({ meter, units: sql`sum(quantity)`.mapWith(Number) })
    .from(meterReports)
    .where(and(eq(accountId, account.id), eq(status, "reported"), held, gte(batchAt, since)))
    .groupBy(meter);
  return new Map(sums.map((sum) => [sum.meter, sum.units]));
}

async function assignBatches(account: Account): Promise<number> {
  const rows = await db()
    .select()
    .from(meterReports)
    .where(pendingReports(eq(meterReports.accountId, account.id), isNull(meterReports.batchId)))
    .limit(ROWS_PER_RUN);
  const { facts, now } = await readSnapshot(account);
  const sent = rows.some(({ quantity }) => quantity < 0) ? await onOpenInvoice(account, now) : undefined;
  for (const { id, rowIds, at } of planBatches(rows, facts.subscription?.anchor ?? now, now, sent)) {
    await db()
      .update(meterReports)
      .set({ batchId: id, batchAt: at, batchedAt: new Date() })
      .where(inArray(meterReports.id, rowIds));
  }
  // No later use will outweigh a refund, and no audit will come.
  if (sent && facts.subscription && hasEnded(facts.subscription)) await failWaitingReports(account, "credit_due", true);
  return rows.length;
}

/** How a batch went, or why it can never arrive. An outage throws, and leaves it pending. */
async function send(account: Account, batch: OpenBatch): Promise<Delivery | string> {
  const { id, at, batchedAt, value } = batch;
  if (value === 0) return {};
  const mirror = await readMirror(account);
  if (!mirror.customer || !id || !at) return "no_customer";
  if (Date.now() - Number(batchedAt) > SAFE_TO_RESEND_MS) return "outcome_unknown";
  // An outage may have held it past its invoice. Its identifier stays, so it still counts only once.
  const place = placeBatch({ ...batch, at, meter: keyNow("meter", batch.meter) }, mirror, await now());
  if (typeof place === "string") return place;
  const { date, priceId } = place;
  const meter = await meterReadBy(priceId);
  if (!meter || meter.fault) return meter?.fault ?? "no_metered_price";
  try {
    const event = { identifier: id, meter, customerId: mirror.customer.id, value, at: date };
    await sendMeterEvent(event, +date === +at ? id : `${id}:${toSeconds(date)}`);
    return { priceId, batchAt: date, batchedAt: new Date() };
  } catch (error) {
    if (!isAppError(error, "stripe_refused")) throw error;
    return String(error.details?.stripe_code ?? "refused");
  }
}

const failBatch = (id: string, error: string): Promise<boolean> => failReports(eq(meterReports.batchId, id), id, error);

async function sendNextBatch(account: Account): Promise<boolean> {
  const { batchId, meter, batchAt, batchedAt } = meterReports;
  const priceId = sql<string | null>`(array_agg(price_id order by occurred_at desc))[1]`;
  const [batch] = await db()
    .select({ id: batchId, meter, priceId, at: batchAt, batchedAt, value: sql`sum(quantity)`.mapWith(Number) })
    .from(meterReports)
    .where(pendingReports(eq(meterReports.accountId, account.id), isNotNull(batchId)))
    .groupBy(batchId, meter, batchAt, batchedAt)
    .limit(1);
  if (!batch?.id) return false;
  const outcome = await send(account, batch);
  if (typeof outcome === "string") await failBatch(batch.id, outcome);
  else
    await db()
      .update(meterReports)
      .set({ status: "reported", ...outcome })
      .where(pendingReports(eq(batchId, batch.id)));
  return true;
}

/** Any price that replaces another installation's reads another meter, so there a late event must not be trusted. */
async function mayHaveLeftItsMeter(account: Account): Promise<boolean> {
  const installation = await installationId();
  for (const { meter, priceId } of (await readSnapshot(account)).facts.subscription?.items ?? []) {
    if (meter && (await meterReadBy(priceId))?.eventName !== eventNameOf(installation, meter)) return true;
  }
  return false;
}

/** A batch commits before it is sent, so a retry after any crash repeats the same event under the same identifier. */
async function report(account: Account, mayGo: () => Promise<boolean>): Promise<void> {
  if ((await db().$count(meterReports, pendingReports(eq(meterReports.accountId, account.id)))) === 0) return;
  if (await mayHaveLeftItsMeter(account)) await syncAccount(account);
  const taken = await withReportLock(account, async () => ((await mayGo()) ? assignBatches(account) : 0));
  while (await withReportLock(account, async () => (await mayGo()) && sendNextBatch(account)));
  if (taken === ROWS_PER_RUN) await queueReport(account);
}

/** It leaves to the sweep what an open quote holds back. */
export function reportUsage(account: Account): Promise<void> {
  return report(account, async () => !(await isUsageHeld(account)));
}

/** For a step that is about to close the usage so far. Call it before taking the account's lock. */
export function flushUsage(account: Account): Promise<void> {
  return report(account, async () => true);
}

/** Stripe accepts a bad event, and reports it later. Returns whether any was ours. */
export async function takeErrorReport(eventId: string): Promise<boolean> {
  const errors = (await readMeterErrors(eventId)).filter((error) => identifier.safeParse(error.identifier).success);
  let ours = false;
  for (const error of errors) ours = (await transaction(() => failBatch(error.identifier, error.code))) || ours;
  return ours;
}
