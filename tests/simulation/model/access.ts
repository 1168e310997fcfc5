import { ADDON, GRACE_DAYS, GRANTED_LIMIT, LIMITS, NEW_KEY } from "../terms";
import { addonsOf, best, changesIn, DAY, invoicesOf, isLive, isOwed, kindOfLine, planOf, rankOf, same } from "./stripe";

const opensPeriod = ({ billing_reason: reason }) => reason === "subscription_create" || reason === "subscription_cycle";
const standsPaid = ({ status, amount_paid: paid, wentBack }) => status === "paid" && (paid === 0 || wentBack < paid);

/** The plan that an invoice charges for the present. A trial's invoice charges for none. */
function planOn({ lines }, now) {
  const present = lines.data.filter(({ amount, period }) => amount > 0 && now < period.end);
  return best(...present.map(kindOfLine));
}

/** The plan on the last invoice that was paid for the present, with no debt for the present before it. */
function paidPlan(invoices, now, counts = standsPaid) {
  const present = invoices.filter((invoice) => planOn(invoice, now) !== "free");
  const debt = present.findIndex((invoice) => isOwed(invoice) || (opensPeriod(invoice) && !counts(invoice)));
  const last = present.slice(0, debt < 0 ? undefined : debt).findLast(counts);
  return last ? planOn(last, now) : "free";
}

const failureOf = ({ events }, { id }) =>
  events.find(({ type, data }) => data.object.id === id && /payment_failed|action_required/.test(type))?.created;

/** The oldest invoice that failed or was written off, since a period was last paid for or waived. */
function debtOf(subscription, invoices, tenant) {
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
function graceOf(debt, { tenant, now }) {
  const [tried, failed] = [debt.status_transitions.finalized_at, failureOf(tenant, debt)];
  const seen = failed > tried + DAY ? (tenant.checks.find((check) => check.now > failed)?.now ?? now) : tried;
  return { surely: now < tried + GRACE_DAYS * DAY, perhaps: now < seen + GRACE_DAYS * DAY };
}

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
  if (raised?.by === "staff" || tenant.contract?.subscription === subscription.id) return "given by staff";
  if (raised?.by === "app" && setting.increases === "next_invoice") return "on the next invoice";
  // A refund alone does not change access.
  return paidPlan(invoices, now, ({ status }) => status === "paid") === planOf(subscription) ? "refunded" : null;
}

const exactly = (state, plan, more) => ({ state, least: plan, most: plan, ...more });
const nothing = (state, refusal = "feature_not_available") => exactly(state, "free", { refusal, addons: 0 });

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

/** Whoever ends a subscription at once gives up its time, unless something was then unpaid. */
function paidAfterEnding(subscription, { stripe, now }) {
  const [end, invoices] = [subscription.ended_at, invoicesOf(stripe, subscription)];
  const inDebt = invoices.some(
    ({ created, status_transitions: at, ...invoice }) =>
      created < end && (isOwed(invoice) || at.voided_at > end || (invoice.attempt_count > 0 && at.paid_at >= end)),
  );
  return inDebt ? paidPlan(invoices, now) : "free";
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
  kind === "plan"
    ? { plan: key.replace(NEW_KEY, "business"), limit: LIMITS[key.replace(NEW_KEY, "business")] }
    : { plan: "free", limit: GRANTED_LIMIT };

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
