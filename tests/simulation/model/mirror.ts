import { isLive, planItem, same } from "./stripe";

const seconds = (date) => date && +date / 1000;
const byId = (objects, fields) => objects.map((object) => [object.id, ...fields(object)]).sort();

export function* mirrorEqualsStripe({ stripe, tables }) {
  yield* same(
    "subscriptions",
    byId(tables.subscriptions, (row) => [
      [row.status, row.price_id, row.seats, seconds(row.period_end), isLive(row) && seconds(row.cancel_at)],
      [row.collection_paused, row.pending !== null],
    ]),
    byId(stripe.subscriptions, (subscription) => {
      const { price, quantity, current_period_end } = planItem(subscription);
      const { status, schedule, pause_collection, pending_update } = subscription;
      const scheduledEnd = schedule?.status === "active" && schedule.end_behavior === "cancel";
      const cancel_at = subscription.cancel_at ?? (scheduledEnd ? schedule.phases.at(-1).end_date : null);
      return [
        [status, price.id, quantity, current_period_end, isLive(subscription) && cancel_at],
        [pause_collection !== null, pending_update !== null],
      ];
    }),
  );
  const issued = (invoices) =>
    byId(invoices, ({ status, total, amount_paid }) => [status, Number(total), Number(amount_paid)]);
  yield* same("invoices", issued(tables.invoices), issued(stripe.invoices));
}

export function* oneCustomerAndOneSubscription({ stripe }) {
  if (stripe.customers.length > 1) yield `${stripe.customers.length} customers`;
  if (stripe.subscriptions.filter(isLive).length > 1) yield "more than one live subscription";
}

export function* deletionEndedEverything({ stripe, tables, answers }) {
  if (!answers.gone) yield "the tenant still answers";
  if (stripe.subscriptions.some(isLive)) yield "a subscription is still running";
  const { ledger, alerts, mails, ...own } = tables;
  for (const [name, rows] of Object.entries(own)) if (rows.length > 0) yield `${rows.length} rows are left in ${name}`;
}
