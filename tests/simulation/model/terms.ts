import { isDeepStrictEqual } from "node:util";
import { NOTICE_DAYS } from "../terms";
import {
  addonsOf,
  changesIn,
  DAY,
  isLive,
  kindOf,
  outsideSteps,
  overlaps,
  planItem,
  planOf,
  priceKeyOf,
} from "./stripe";

function partsOf(subscription) {
  const { items, discounts, default_tax_rates: rates, description, metadata, automatic_tax: tax } = subscription;
  const { price, quantity } = planItem(subscription);
  return {
    price: price.id,
    seats: quantity,
    addons: addonsOf(subscription),
    discounts,
    end: subscription.cancel_at,
    pause: subscription.pause_collection,
    trial: subscription.trial_end,
    anchor: subscription.billing_cycle_anchor,
    others: items.data.filter((item) => kindOf(item.price) === "other").map((item) => [item.price.id, item.quantity]),
    settings: [rates.map(({ id }) => id), description, metadata, tax.enabled, subscription.collection_method],
  };
}

/** The parts of a subscription that a step is about. */
function about({ action, to, edit }) {
  if (action === "change" && typeof to === "string") return ["price", "anchor", "addons", "end"];
  if (action === "change") return [typeof to === "number" ? "seats" : "addons"];
  if (["cancel", "resume", "cancelNow", "delete", "buy"].includes(action) || edit === "renew") return ["end"];
  return { code: ["discounts"], pause: ["pause"] }[action] ?? [];
}

/** Whether someone asked for what a part became when Stripe's portal, a schedule or a late payment changed it. */
function wasAskedFor(part, { before, after, created }, { tenant, tables }) {
  const { quotes, steps } = tenant;
  const ofStaff = steps.some(({ action }) => action === "contract");
  if (part === "seats") {
    const seats = planItem(after).quantity;
    const inStripe = steps.some((step) => ["portal", "contract"].includes(step.action) && step.seats === seats);
    return inStripe || quotes.some(({ asked }) => asked === seats);
  }
  if (part === "addons") return ofStaff || quotes.some(({ asked }) => asked.addons === addonsOf(after));
  if (part !== "price") return ["end", "pause", "anchor"].includes(part);
  if (ofStaff || quotes.some(({ asked }) => asked === priceKeyOf(after))) return true;
  const noticed = (mail) => mail.type === "price_changing" && mail.created_at / 1000 + NOTICE_DAYS * DAY <= created + 1;
  return planOf(before) === planOf(after) && tables.mails.some(noticed);
}

const endsOn = (scheduleId, end, { events }) =>
  events.some(
    ({ data: { object } }) =>
      object.id === scheduleId && object.end_behavior === "cancel" && object.phases.at(-1).end_date === end,
  );

/** The app changes only what a step was about, and a renewal brings only what somebody asked for. */
export function* theRestStayedAsItWas(seen) {
  const { tenant } = seen;
  for (const change of changesIn(tenant.events).filter(({ by, after }) => by !== "staff" && isLive(after))) {
    const [was, is] = [partsOf(change.before), partsOf(change.after)];
    // A schedule with phases to come holds the end date in the subscription's place.
    if (was.end && !is.end && endsOn(change.after.schedule, was.end, tenant)) is.end = was.end;
    if (is.end && !was.end && endsOn(change.before.schedule, is.end, tenant)) was.end = is.end;
    const allowed = tenant.steps
      .filter(({ round }) => round === change.round || tenant.behindAfter.includes(round))
      .flatMap(about);
    for (const part of Object.keys(is).filter((name) => !isDeepStrictEqual(was[name], is[name]))) {
      // A member's plan is flat, so a new one drops any quantity that staff set.
      if (part === "seats" && tenant.payer && is.seats === 1) continue;
      // A planned change that the app never got to bring up to date overwrites what staff did after it.
      const fine =
        change.by === "app"
          ? allowed.includes(part)
          : tenant.behindAfter.includes(change.round) || wasAskedFor(part, change, seen);
      if (!fine) yield `${change.by} changed ${part} from ${JSON.stringify(was[part])} to ${JSON.stringify(is[part])}`;
    }
  }
}

/** A step that staff scheduled is still to come, or came. Cancelling sets it aside until the customer resumes. */
export function* eachContractStood({ tenant, stripe, now }) {
  const { contract } = tenant;
  const subscription = stripe.subscriptions.find(({ id }) => id === contract?.subscription);
  if (!contract?.start || !isLive(subscription) || contract.start <= now) return;
  const coming = subscription.schedule?.phases.find(({ start_date }) => start_date === contract.start);
  if (coming?.items.some(({ quantity }) => quantity === contract.seats)) return;
  const setAside = subscription.cancel_at && subscription.cancel_at <= contract.start;
  const raced = tenant.steps.some((step) => !outsideSteps(tenant).includes(step) && overlaps(step, contract));
  if (!setAside && !raced) yield `the step to ${contract.seats} seats is gone`;
}
