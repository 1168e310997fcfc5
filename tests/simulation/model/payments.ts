import { GRACE_DAYS } from "../terms";
import { best, DAY, invoicesOf, isOwed, kindOfLine, rankOf } from "./stripe";

// What a subscription's invoices, oldest first, say was paid for and is owed.

export const opensPeriod = ({ billing_reason: reason }) =>
  reason === "subscription_create" || reason === "subscription_cycle";
export const standsPaid = ({ status, amount_paid: paid, wentBack }) =>
  status === "paid" && (paid === 0 || wentBack < paid);

/** The plan that an invoice charges for the present. A trial's invoice charges for none. */
function planOn({ lines }, now) {
  const present = lines.data.filter(({ amount, period }) => amount > 0 && now < period.end);
  return best(...present.map(kindOfLine));
}

const endOf = ({ lines }) =>
  Math.max(0, ...lines.data.filter((line) => rankOf(kindOfLine(line)) > 0).map(({ period }) => period.end));

/** The plan on the last invoice that was paid for the present, with no debt for the present before it. */
export function paidPlan(invoices, now, counts = standsPaid) {
  // Any refund gives up a period that staff have cut short.
  const cutShort = (invoice, place) =>
    invoices.slice(place + 1).some((later) => later.status === "paid" && endOf(later) && endOf(later) < endOf(invoice));
  const present = invoices.filter(
    (invoice, place) => planOn(invoice, now) !== "free" && !(invoice.wentBack > 0 && cutShort(invoice, place)),
  );
  const debt = present.findIndex((invoice) => isOwed(invoice) || (opensPeriod(invoice) && !counts(invoice)));
  const last = present.slice(0, debt < 0 ? undefined : debt).findLast(counts);
  return last ? planOn(last, now) : "free";
}

export const failureOf = ({ events }, { id }) =>
  events.find(({ type, data }) => data.object.id === id && /payment_failed|action_required/.test(type))?.created;

/** The oldest invoice that failed or was written off, since a period was last paid for or waived. */
export function debtOf(subscription, invoices, tenant) {
  const overdue = subscription.status !== "active";
  const settled = ({ status }) => status === "paid" || (status === "void" && !overdue);
  return invoices
    .slice(invoices.findLastIndex((invoice) => opensPeriod(invoice) && settled(invoice)) + 1)
    .find((invoice) => {
      if (!isOwed(invoice)) return false;
      return overdue || invoice.status === "uncollectible" || (opensPeriod(invoice) && failureOf(tenant, invoice));
    });
}

/** A bank debit fails days after it was sent, and its grace runs from when that is seen: by the next check at the latest. */
export function graceOf(debt, { tenant, now }) {
  const [tried, failed] = [debt.status_transitions.finalized_at, failureOf(tenant, debt)];
  const seen = failed > tried + DAY ? (tenant.checks.find((check) => check.now > failed)?.now ?? now) : tried;
  return { surely: now < tried + GRACE_DAYS * DAY, perhaps: now < seen + GRACE_DAYS * DAY };
}

/** Whoever ends a subscription at once gives up its time, unless something was then unpaid. */
export function paidAfterEnding(subscription, { stripe, now }) {
  const [end, invoices] = [subscription.ended_at, invoicesOf(stripe, subscription)];
  const inDebt = invoices.some(
    ({ created, status_transitions: at, ...invoice }) =>
      created < end && (isOwed(invoice) || at.voided_at > end || (invoice.attempt_count > 0 && at.paid_at >= end)),
  );
  return inDebt ? paidPlan(invoices, now) : "free";
}
