import { GRACE_DAYS, LIMITS, PRICES } from "../terms";
import { invoicesOf, isLive, planItem, same } from "./stripe";

/** The table of who has what, worked out from Stripe's own objects. */
export function expectedAccess({ stripe, now }) {
  const free = (state, refusal = "feature_not_available") => ({ state, tier: "free", refusal });
  const subscription = stripe.subscriptions.find(isLive);
  if (!subscription) return free(stripe.subscriptions.length > 0 ? "ended" : "never bought");
  const plan = (state) => ({ state, tier: PRICES[planItem(subscription).price.lookup_key].plan, refusal: null });
  const { status, cancel_at: cancelAt, pause_collection: paused } = subscription;
  const invoices = invoicesOf(stripe, subscription);

  if (cancelAt && cancelAt <= now) return free("ended");
  if (status === "past_due") {
    const failures = invoices.filter(({ status }) => status === "open" || status === "uncollectible");
    const first = Math.min(...failures.map((invoice) => invoice.status_transitions.finalized_at));
    return now < first + GRACE_DAYS * 86_400 ? plan("in grace") : free("past grace", "subscription_past_due");
  }
  if (status !== "active") return free(status, "subscription_inactive");
  if (paused) {
    const paidFor = invoices.filter(({ status }) => status === "paid").flatMap(({ lines }) => lines.data);
    return paidFor.some(({ period }) => now < period.end) ? plan("pausing") : free("paused", "subscription_inactive");
  }
  return plan(cancelAt ? "set to cancel" : "active");
}

export function* accessFollowsTheTable(seen) {
  const { state, tier, refusal } = expectedAccess(seen);
  yield* same(state, seen.answers, { tier, limit: LIMITS[tier], refusal });
}
