import { PACK, PRICES, RISE } from "../terms";
import {
  addonsOf,
  changesIn,
  DAY,
  invoicesOf,
  isOverage,
  outsideSteps,
  overlaps,
  planItem,
  planOf,
  rankOf,
  same,
  statesIn,
  sum,
} from "./stripe";

function take(list, matches) {
  const at = list.findIndex(matches);
  return at < 0 ? undefined : list.splice(at, 1)[0];
}

export const wasRaced = (tenant, span) => outsideSteps(tenant).some((step) => overlaps(step, span));

function listPriceOf({ price, seats, addons, raised }) {
  return (PRICES[price].amount + (raised ? RISE : 0)) * seats + PRICES[price].addon * addons;
}

/** The list price and the world's tax, or nothing during the trial that was asked for or time that was already paid for. */
function isAsAgreed(
  agreed,
  { subtotal, total },
  { metadata, created, trial_end: trialEnd, automatic_tax: taxing },
  { tax },
) {
  if (taxing.enabled !== tax) return false;
  if (metadata.tollgate_paid_until) return total === 0;
  if (agreed.trialDays > 0) return total === 0 && trialEnd === created + agreed.trialDays * DAY;
  return !trialEnd && subtotal === listPriceOf(agreed) && total > subtotal === tax;
}

/** Names the consent behind each invoice, oldest first, or null. Each consent accounts for one invoice only. */
export function explainInvoices({ stripe, tenant, setting }) {
  const raced = (quote) => wasRaced(tenant, quote);
  const [purchases, packs] = [[...tenant.purchases], [...tenant.packs]];
  // A confirmation that was refused as stale is no consent, unless it was overtaken after it was sent.
  const quotes = tenant.quotes.filter((quote) => !quote.refused || raced(quote));
  const portalSeats = tenant.steps.filter(({ action, edit }) => action === "portal" && edit === "confirm");
  const sessions = tenant.events
    .filter(({ type }) => type === "checkout.session.completed")
    .map(({ data }) => data.object);
  const byStaff = changesIn(tenant.events).flatMap(({ by, before, after }) =>
    by === "staff" && before.latest_invoice !== after.latest_invoice ? after.latest_invoice : [],
  );
  const bySchedule = changesIn(tenant.events).flatMap(({ by, before, after }) =>
    by === "stripe" && before.schedule ? after.latest_invoice : [],
  );
  const renewed = new Set();
  const endedEarly = (one) => one.cancel_at && one.ended_at && planItem(one).price.recurring.interval === "year";

  function explain(invoice) {
    const { id, billing_reason: reason, lines, total, subtotal, parent, created } = invoice;
    const subscription = parent?.subscription_details?.subscription;
    if (!subscription) return subtotal === PACK.amount && packs.pop() && "pack";
    if (reason === "subscription_create") {
      const session = sessions.find((each) => each.subscription === subscription);
      const agreed = take(purchases, (purchase) => purchase.session === session?.id);
      return (
        agreed &&
        total === session.amount_total &&
        isAsAgreed(
          agreed,
          invoice,
          statesIn(tenant.events).find((state) => state.id === subscription),
          setting,
        ) &&
        "purchase"
      );
    }
    if (byStaff.includes(id)) return "staff";
    const ended = stripe.subscriptions.some((each) => each.id === subscription && each.ended_at === created);
    const prorated = lines.data.filter((line) => line.parent[line.parent.type].proration);
    if (ended && lines.data.every((line) => isOverage(line) || prorated.includes(line)))
      return "what was left at the end";
    // A cancellation that lands during a change to annual keeps its date, and Stripe credits the rest of the year.
    if (total < 0 && stripe.subscriptions.some(endedEarly) && tenant.quotes.some(raced)) return "credit after a race";
    if (reason === "subscription_cycle" || (bySchedule.includes(id) && prorated.length === 0)) {
      const period = `${subscription}:${created}`;
      return !renewed.has(period) && renewed.add(period) && "renewal";
    }
    const dated = (quote) =>
      quote.timing === "invoice_now" && lines.data.some(({ period }) => period.start === quote.proration_date);
    if (take(quotes, (quote) => dated(quote) && quote.amount_due === invoice.amount_due)) return "quote";
    const forSeats = ({ seats }) => lines.data.some(({ amount, quantity }) => amount >= 0 && quantity === seats);
    if (take(portalSeats, forSeats)) return "portal";
    // Stripe has no conditional write, so an edit between the app's last read and its write changes the proration.
    return take(quotes, (quote) => dated(quote) && raced(quote)) && "quote raced by an outside edit";
  }
  return stripe.invoices.toReversed().map((invoice) => ({ invoice, consent: explain(invoice) || null }));
}

export function* eachChargeWasAgreed(seen) {
  for (const { invoice, consent } of explainInvoices(seen)) {
    const { id, billing_reason, amount_due, amount_paid, status } = invoice;
    if (status === "paid") yield* same(`paid on ${id}`, amount_paid, amount_due);
    const quotes = seen.tenant.quotes.map((quote) => [quote.timing, quote.amount_due]);
    if (!consent) yield `${id.slice(-4)}, ${billing_reason} for ${amount_due}, after quotes ${JSON.stringify(quotes)}`;
  }
}

/** Nobody acts while the clock moves, so the first renewal is for what the status said. Overage may have come, or been refunded, since. */
export function* eachRenewalWasShown({ stripe, tenant, tables }) {
  const { shown, subscription, round } = tenant.checks.at(-1) ?? {};
  const records = tables.usage_records;
  if (!shown || (records.some((row) => row.refunded_at) && records.some((row) => row.payment?.price))) return;
  const due = Date.parse(shown.date) / 1000;
  const renewal = stripe.invoices.find(
    ({ parent, created, billing_reason: reason }) =>
      parent?.subscription_details?.subscription === subscription && created === due && reason === "subscription_cycle",
  );
  const issued = tenant.events.find(({ type, data }) => type === "invoice.finalized" && data.object.id === renewal?.id);
  if (!issued || issued.round !== round || renewal.lines.data.some((line) => isOverage(line) && line.amount > 0))
    return;
  yield* same(`renewal ${renewal.id.slice(-4)}`, renewal.amount_due, shown.amount);
}

/** What the app adds to a payer's subscription is invoiced then, or by the policy later. Only a first trial is free. */
export function* eachIncreaseWasCharged({ stripe, tenant, setting }) {
  const sizeOf = (state) => [rankOf(planOf(state)), planItem(state).quantity, addonsOf(state)];
  for (const { before, after, by, created, round } of changesIn(tenant.events)) {
    const grew = sizeOf(after).some((size, at) => size > sizeOf(before)[at]);
    if (by !== "app" || !grew || before.pending_update) continue;
    const wasPayer = invoicesOf(stripe, after).some(
      (invoice) => invoice.amount_paid > 0 && invoice.status_transitions.paid_at <= created,
    );
    const invoiced = before.latest_invoice !== after.latest_invoice || setting.increases === "next_invoice";
    const raced = tenant.quotes.some((quote) => quote.round === round && wasRaced(tenant, quote));
    if (!raced && (after.status === "trialing" ? wasPayer : !invoiced))
      yield `${sizeOf(before)} became ${sizeOf(after)} for nothing`;
  }
  for (const quote of tenant.quotes.filter(
    ({ timing, outcome }) => timing === "next_invoice" && outcome === "updated",
  )) {
    const since = stripe.invoices.filter(({ created }) => created >= quote.proration_date - 60);
    const renewed = since.some(
      ({ billing_reason: why, created }) => why === "subscription_cycle" && created > quote.proration_date,
    );
    if (!renewed || wasRaced(tenant, quote) || stripe.subscriptions.length > 1) continue;
    const lines = since
      .flatMap((invoice) => invoice.lines.data)
      .filter((line) => line.parent[line.parent.type].proration);
    const missing = quote.lines.filter(
      ({ amount }) =>
        !lines.some(
          (line) => line.period.start === quote.proration_date && Math.sign(line.amount) === Math.sign(amount),
        ),
    );
    if (missing.length > 0)
      yield `${sum(missing.map(({ amount }) => amount))} was put off to the next invoice, and is not on it`;
  }
}
