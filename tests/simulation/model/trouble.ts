import { wasRaced } from "./charges";
import { fellBehind, isLive, outsideSteps } from "./stripe";

/** Only a cut connection excuses the gate. What needs Stripe may also say that Stripe is out of reach. */
export function* noErrorWithoutAFault({ tenant }) {
  for (const { request, status, code, details, round } of tenant.errors) {
    const { weather, overloaded } = round;
    const needsStripe = /billing\/(?!spend-cap|status)|invitations|sync$|^DELETE [^ ]*tenants\/[^/]*$/.test(request);
    const excused =
      weather === "cuts" ? status !== 502 : (weather !== "calm" || overloaded) && needsStripe && status === 503;
    if (!excused) yield `${status} ${code} ${JSON.stringify(details)} for ${request}, in ${weather} weather`;
  }
}

/** A job that was given up raises an alert, and nothing excuses that one. */
export function* eachAlertHadACause({ tenant, stripe, tables }) {
  const took = (...names) =>
    tenant.steps.some((step) => [step.action, step.edit, step.pay].some((name) => names.includes(name)));
  const fromOutside = outsideSteps(tenant).length > 0;
  const ended = stripe.subscriptions.some((each) => !isLive(each));
  const causes = {
    quote_overtaken: tenant.quotes.some((quote) => wasRaced(tenant, quote)),
    // Their units are checked with the overage.
    overage_lost: fromOutside || fellBehind(tenant) || ended,
    usage_report_failed: fromOutside || fellBehind(tenant) || ended,
    overage_credit_due: took("refundUse"),
    over_seats: fromOutside || fellBehind(tenant),
    unknown_price: took("item", "tiers"),
    change_refused: tenant.steps.some(({ outcomes }) =>
      outcomes.some((outcome) => /ask_staff|quote_stale/.test(outcome)),
    ),
    contract_cancelled: took("contract", "endDate"),
    contract_outgrown: took("contract"),
    dispute: took("disputed"),
    refunded_credits_spent: took("refund", "partRefund", "loseDispute"),
    hold_unbilled: took("settle"),
    pack_in_transit: took("delete"),
    invoice_stuck: stripe.invoices.some(({ status }) => status === "draft") || took("payInvoice", "invoice", "card"),
  };
  for (const { kind, data } of tables.alerts) if (!causes[kind]) yield `${kind} ${JSON.stringify(data)}`;
  for (const { type, status } of tables.mails) if (status === "queued") yield `${type} is still queued`;
}
