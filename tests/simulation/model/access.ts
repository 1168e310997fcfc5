import { ADDON, firstKey, GRANTED_LIMIT, LIMITS } from "../terms";
import { debtOf, failureOf, graceOf, opensPeriod, paidAfterEnding, paidPlan, standsPaid } from "./payments";
import { addonsOf, best, changesIn, invoicesOf, isLive, kindOfLine, planOf, rankOf, same } from "./stripe";

/** Why a subscription in good standing may give more than was paid for. */
function exceptionFor(subscription, invoices, { tenant, now, setting, tables }) {
  const renewal = invoices.findLast(opensPeriod);
  const raised = changesIn(tenant.events).findLast(
    ({ before, after }) => after.id === subscription.id && planOf(before) !== planOf(after),
  );
  if (renewal?.status === "void") return "waived";
  if (renewal?.status === "open" && !failureOf(tenant, renewal)) return "debit on its way";
  if (renewal?.status === "draft" && tables.alerts.some(({ data }) => data.invoice === renewal.id))
    return "uncollected and alerted";
  const extended = changesIn(tenant.events).some(
    ({ by, before, after, created }) =>
      by === "staff" && created > renewal.created && before.cancel_at && after.cancel_at > before.cancel_at,
  );
  if (extended || raised?.by === "staff" || tenant.contract?.subscription === subscription.id) return "given by staff";
  const prolonged = tenant.events.some(
    ({ type, data }) =>
      type === "invoiceitem.created" &&
      data.object.amount > 0 &&
      data.object.period.end > now &&
      data.object.date > renewal.created,
  );
  if (prolonged) return "on the next invoice";
  if (raised?.by === "app" && setting.increases === "next_invoice") return "on the next invoice";
  // A refund alone does not change access.
  return paidPlan(invoices, now, ({ status }) => status === "paid") === planOf(subscription) ? "refunded" : null;
}

const exactly = (state, plan, more) => ({ state, least: plan, most: plan, ...more });
const nothing = (state, refusal = "feature_not_available") => exactly(state, "free", { refusal, addons: 0 });

/** A planned change that nobody moved can end free time early. What staff gave may still be honoured. */
const hasFreeTimeLeft = (invoices, now) =>
  invoices.some(
    ({ status, billing_reason: reason, lines }) =>
      status === "paid" &&
      reason === "subscription_update" &&
      lines.data.some((line) => line.amount === 0 && rankOf(kindOfLine(line)) > 0 && now < line.period.end),
  );

function boundsWhileLive(subscription, seen) {
  const { stripe, tenant, now } = seen;
  const { status, cancel_at: cancelAt, metadata } = subscription;
  const [invoices, held] = [invoicesOf(stripe, subscription), planOf(subscription)];
  const whole = (state) => exactly(state, held, { addons: addonsOf(subscription) });
  if (!invoices.some(({ status }) => status === "paid")) return nothing("first payment not made");
  if (status === "trialing" && Date.parse(metadata.tollgate_paid_until) / 1000 > now) return nothing("bridged");

  const paused = subscription.pause_collection !== null;
  const debt = status !== "trialing" && !(paused && status === "active") && debtOf(subscription, invoices, tenant);
  if (debt || status === "past_due" || status === "unpaid") {
    const grace = debt && status !== "unpaid" ? graceOf(debt, seen) : {};
    if (grace.surely) return whole("in grace");
    const waived = (invoice) => invoice.status === "void" && invoice.billing_reason === "subscription_cycle" && !paused;
    const paid = paidPlan(invoices, now, (invoice) => standsPaid(invoice) || waived(invoice));
    if (grace.perhaps)
      return { state: "debit failed", least: rankOf(paid) < rankOf(held) ? paid : held, most: best(held, paid) };
    if (paid === "free" && hasFreeTimeLeft(invoices, now))
      return { state: "overdue, in staff's free time", least: "free", most: held };
    const refusal = status === "unpaid" ? "subscription_inactive" : "subscription_past_due";
    return paid === "free" ? nothing("past grace", refusal) : exactly("overdue, with paid time", paid);
  }
  if (paused) {
    const lines = invoices.filter(({ status }) => status === "paid").flatMap((invoice) => invoice.lines.data);
    return lines.some(({ period }) => now < period.end) ? whole("pausing") : nothing("paused", "subscription_inactive");
  }
  if (status === "trialing") return whole("on trial");
  const paid = paidPlan(invoices, now);
  if (rankOf(paid) >= rankOf(held)) return whole(cancelAt ? "set to end" : "paid");
  const exception = exceptionFor(subscription, invoices, seen);
  return exception ? whole(exception) : exactly("unpaid, with no exception", paid);
}

function subscriptionBounds(seen) {
  const { subscriptions } = seen.stripe;
  const live = subscriptions.find(isLive);
  const own = live ? boundsWhileLive(live, seen) : nothing(subscriptions.length > 0 ? "ended" : "never bought");
  if (own.least !== "free") return own;
  const ended = subscriptions.filter((each) => !isLive(each) && paidAfterEnding(each, seen) !== "free");
  if (ended.length === 0) return own;
  const plans = ended.map((each) => paidAfterEnding(each, seen));
  // Time that a later subscription charged for again has become credit.
  const chargedAgain = subscriptions.some(
    (later) =>
      ended.some((each) => later !== each && later.created >= each.ended_at) &&
      invoicesOf(seen.stripe, later).some(({ status, total }) => status === "paid" && total > 0),
  );
  return { state: "ended, with paid time", least: chargedAgain ? "free" : plans[0], most: best(own.most, ...plans) };
}

export const grantedBy = ({ kind, key }) =>
  kind === "plan" ? { plan: firstKey(key), limit: LIMITS[firstKey(key)] } : { plan: "free", limit: GRANTED_LIMIT };

const liveGrants = ({ tables, now }) =>
  tables.grants.filter((grant) => !grant.revoked_at && !(grant.ends_at && grant.ends_at / 1000 <= now)).map(grantedBy);

/** The least and the most that the tenant should have, worked out from Stripe's own objects. They seldom differ. */
export function accessBounds(seen) {
  const [bounds, grants] = [subscriptionBounds(seen), liveGrants(seen)];
  const counts = bounds.addons === undefined ? [0, 1, 2] : [bounds.addons];
  const plans = Object.keys(LIMITS).filter(
    (plan) => rankOf(plan) >= rankOf(bounds.least) && rankOf(plan) <= rankOf(bounds.most),
  );
  const limitOn = (plan) => Math.max(LIMITS[plan], ...grants.map(({ limit }) => limit));
  const granted = grants.map(({ plan }) => plan);
  return {
    ...bounds,
    least: best(bounds.least, ...granted),
    most: best(bounds.most, ...granted),
    limits: plans.flatMap((plan) => counts.map((count) => limitOn(plan) + count * ADDON.units)),
  };
}

export function* paidTimeGaveAccess(seen) {
  const { state, least } = accessBounds(seen);
  if (rankOf(seen.answers.tier) < rankOf(least)) yield `${state}: ${seen.answers.tier}, not ${least}`;
}

export function* noUnpaidTimeGaveAccess(seen) {
  const [{ state, most }, { tier, bystander }] = [accessBounds(seen), seen.answers];
  if (rankOf(tier) > rankOf(most)) yield `${state}: ${tier}, not ${most}`;
  if (bystander) yield* same("another member's plan and use", [bystander.tier, bystander.used], ["free", 0]);
}

export function* limitAndRefusalFollowThePlan(seen) {
  const [{ state, limits, refusal }, answers] = [accessBounds(seen), seen.answers];
  if (!limits.includes(answers.limit)) yield `${state}: a limit of ${answers.limit}, not ${limits}`;
  if (answers.tier !== "free") yield* same(state, answers.refusal, null);
  else if (refusal) yield* same(state, answers.refusal, refusal);
}
