import { addonsOf, invoicesOf, isLive, planItem, same, statesIn } from "./stripe";

function changesOf(states, read) {
  return states.slice(1).filter((state, at) => read(state) && read(state) !== read(states[at])).length;
}

/** One sync can see several changes at once, so mail about changes has a ceiling rather than a number. */
export function* eachMailWasQueuedOnce({ tenant, stripe, tables }) {
  const mails = (type, id) => tables.mails.filter((row) => row.type === type && Object.values(row.about).includes(id));
  for (const subscription of stripe.subscriptions) {
    const { id } = subscription;
    const invoices = invoicesOf(stripe, subscription);
    const begun = invoices.some(({ status }) => status === "paid");
    yield* same("welcome", mails("welcome", id).length, Number(begun));
    yield* same("ended", mails("ended", id).length, Number(begun && !isLive(subscription)));
    const states = statesIn(tenant.events).filter((state) => state.id === id);
    const terms = (state) => [planItem(state).price.id, planItem(state).quantity, addonsOf(state)].join();
    const ceilings = {
      plan_changed: changesOf(states, terms),
      cancellation_planned: changesOf(states, (state) => state.cancel_at),
      payment_recovered: invoices.filter(({ amount_paid: paid }) => paid > 0).length,
    };
    for (const [type, most] of Object.entries(ceilings)) {
      if (mails(type, id).length > most) yield `${mails(type, id).length} of ${type} for ${most} changes`;
    }
  }
  for (const { id, status, amount_due } of stripe.invoices) {
    yield* same("receipt", mails("receipt", id).length, status === "paid" && amount_due > 0 ? 1 : 0);
    const entries = tables.ledger.filter(({ type, data }) => type === "invoice.paid" && data.invoice === id);
    yield* same("invoice.paid in the ledger", entries.length, status === "paid" ? 1 : 0);
    if (mails("payment_failed", id).length > 1) yield "payment_failed twice";
  }
  for (const { id } of tables.invitations) yield* same("invitation", mails("invitation", id).length, 1);
}
