import { isLive, planItem, same } from "./stripe";

const seconds = (date) => date && +date / 1000;
const byId = (objects, fields) => objects.map((object) => [object.id, ...fields(object)]).sort();

export function* mirrorEqualsStripe({ stripe, tables }) {
  yield* same(
    "subscriptions",
    byId(tables.subscriptions, (row) => [
      [row.status, row.price_id, row.seats, seconds(row.period_end), seconds(row.cancel_at)],
      [row.collection_paused, row.pending !== null],
    ]),
    byId(stripe.subscriptions, (subscription) => {
      const { price, quantity, current_period_end } = planItem(subscription);
      const { status, cancel_at, pause_collection, pending_update } = subscription;
      return [
        [status, price.id, quantity, current_period_end, cancel_at],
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
