import { OVERAGE_CENTS } from "../terms";
import { fellBehind, isLive, isOverage, overlaps, planItem, same, sum } from "./stripe";

const alerted = ({ alerts }, kind) => sum(alerts.filter((alert) => alert.kind === kind).map(({ data }) => data.units));

/** A void renewal is a waiver, and a void change is none. */
function invoicedUnits({ invoices }) {
  const counted = invoices.filter(
    ({ status, billing_reason: why }) => status !== "void" || why !== "subscription_update",
  );
  return sum(counted.flatMap(({ lines }) => lines.data.filter(isOverage)).map(({ quantity }) => quantity));
}

/** Never more than was used. And never less, but for units of the running period, which has yet to be audited. */
export function* eachUnitWasInvoicedOrAlerted({ stripe, tables, tenant }) {
  const live = stripe.subscriptions.find(isLive);
  const told = alerted(tables, "overage_lost") + alerted(tables, "usage_report_failed");
  const accounted = invoicedUnits(stripe) + told - alerted(tables, "overage_credit_due");
  // Staff are told of a report whose reply was lost for over a day, and Stripe may have billed it after all.
  const unsure = sum(
    tables.alerts.filter(({ data }) => data.error === "outcome_unknown").map(({ data }) => data.units),
  );
  function* allOf(billed) {
    if (accounted < billed || accounted > billed + unsure) yield `${accounted} units invoiced or alerted, of ${billed}`;
  }
  const settled = !live && !stripe.invoices.some(({ status }) => status === "draft");
  if (tenant.deleted) {
    const { billed, ...span } = tenant.deleted;
    const raced = tenant.steps.some((step) => step.action !== "delete" && overlaps(step, span));
    return yield* settled && !raced ? allOf(billed) : [];
  }
  const records = tables.usage_records;
  const billed = sum(records.map((row) => row.billed));
  if (settled) return yield* allOf(billed);
  // A refund of what was invoiced waits for later overage to come off.
  const refunded = sum(records.filter((row) => row.refunded_at).map((row) => row.quantity));
  if (accounted > billed + refunded + unsure) yield `${accounted} units invoiced or alerted, of ${billed}`;
  if (
    !live ||
    fellBehind(tenant) ||
    tenant.quotes.length > 0 ||
    stripe.invoices.some(({ status }) => status === "draft")
  )
    return;
  const closed = sum(
    records.filter((row) => row.created_at / 1000 < planItem(live).current_period_start).map((row) => row.billed),
  );
  if (accounted + stripe.upcoming < closed)
    yield `${accounted} units invoiced or alerted, of ${closed} in closed periods`;
}

export function* eachUseWasRecordedOnce({ tenant, tables }) {
  for (const [key, replies] of Map.groupBy(tenant.uses, (use) => use.key)) {
    const stored = tables.usage_records
      .filter((row) => row.idempotency_key === key)
      .map((row) => `${row.id} ${row.quantity}`);
    const admitted = replies.filter(({ status }) => status === 200);
    const acknowledged = [...new Set(admitted.map(({ id, quantity }) => `${id} ${quantity}`))];
    const unknown = acknowledged.length === 0 && replies.some(({ status }) => status >= 500);
    if (!unknown) yield* same(`records under ${key}`, stored, acknowledged);
  }
}

/** The cap that binds is the highest that was set since the last check, or was in force at it. */
export function* noSpendCapWasPassed({ tenant, tables, answers: { cap } }) {
  if (!cap) return;
  const since = tenant.checks.at(-1) ?? { at: 0, now: 0, cap: null };
  const caps = [since.cap, ...tenant.caps.filter(({ at }) => at > since.at).map(({ amount }) => amount)];
  const lately = sum(tables.usage_records.filter((row) => row.created_at / 1000 > since.now).map((row) => row.billed));
  const monthBegan = new Date(cap.reset_at).setUTCMonth(new Date(cap.reset_at).getUTCMonth() - 1);
  const spent = sum(
    tables.usage_records.filter((row) => row.created_at >= monthBegan + 3 * 86_400_000).map((row) => row.billed),
  );
  if (cap.spent < spent * OVERAGE_CENTS) yield `${cap.spent} spent, for ${spent} units`;
  if (lately > 0 && !caps.includes(null) && cap.spent > Math.max(...caps))
    yield `${cap.spent} spent, under caps of ${caps}`;
}
