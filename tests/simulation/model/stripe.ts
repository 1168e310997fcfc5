import { isDeepStrictEqual } from "node:util";
import { PLANS } from "../terms";

export const DAY = 86_400;
/** What the idempotency keys of staff's requests begin with. */
export const STAFF = "staff:";
/** By product id: a plan's key, `addon`, `overage` or `pack`. */
export const PRODUCT_KINDS = new Map();

export const kindOf = ({ product }) => PRODUCT_KINDS.get(product) ?? "other";
export const kindOfLine = ({ pricing }) => kindOf(pricing?.price_details ?? {});
export const isOverage = (line) => kindOfLine(line) === "overage";
export const isLive = ({ status }) => status !== "canceled" && status !== "incomplete_expired";
export const isOwed = ({ status }) => status === "open" || status === "uncollectible";
export const itemOf = ({ items }, kind) => items.data.find(({ price }) => kindOf(price) === kind);
export const planItem = (subscription) => itemOf(subscription, "business") ?? itemOf(subscription, "team");
export const planOf = (subscription) => kindOf(planItem(subscription).price);
export const priceKeyOf = (subscription) =>
  `${planOf(subscription)}_${planItem(subscription).price.recurring.interval === "year" ? "annual" : "monthly"}`;
export const addonsOf = (subscription) => itemOf(subscription, "addon")?.quantity ?? 0;
export const rankOf = (plan) => PLANS.indexOf(plan);
export const best = (...plans) => PLANS[Math.max(0, ...plans.map(rankOf))];
export const sum = (numbers) => numbers.reduce((total, number) => total + Number(number), 0);

/** Oldest first. */
export const invoicesOf = ({ invoices }, { id }) =>
  invoices.filter(({ parent }) => parent?.subscription_details?.subscription === id).toReversed();

const aboutSubscription = ({ type }) => type.startsWith("customer.subscription.");

/** Every state that the tenant's subscriptions have been in, oldest first. */
export const statesIn = (events) => events.filter(aboutSubscription).map(({ data }) => data.object);

/** Each change to a subscription, and who made it: `staff`, `app`, or `stripe`, which is its pages and its clock. */
export function changesIn(events) {
  const last = new Map();
  return events.filter(aboutSubscription).flatMap(({ data: { object: after }, request, round, created }) => {
    const [before, key] = [last.get(after.id), request.idempotency_key];
    last.set(after.id, after);
    const by = key?.startsWith(STAFF) ? "staff" : request.id ? "app" : "stripe";
    return before ? { before, after, by, round, created } : [];
  });
}

const OUTSIDE = ["portal", "dashboard", "terms", "contract", "invoice", "payInvoice"];

/** The steps that changed Stripe behind the app's back. */
export const outsideSteps = ({ steps }) => steps.filter(({ action }) => OUTSIDE.includes(action));
/** Whether the app has been behind Stripe as the clock moved, since a check or ever. */
export const fellBehind = ({ behindAfter }, check) => behindAfter.some((round) => round >= (check?.round ?? 0));
export const overlaps = (a, b) => a !== b && a.began < b.ended && b.began < a.ended;

export function* same(what, actual, expected) {
  if (!isDeepStrictEqual(actual, expected)) yield `${what}: ${JSON.stringify(actual)}, not ${JSON.stringify(expected)}`;
}
