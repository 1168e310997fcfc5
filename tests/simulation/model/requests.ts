import { addonsOf, isLive, overlaps, planItem, priceKeyOf, same } from "./stripe";

const ASIDE = ["use", "refundUse", "hold", "settle", "gift", "grant", "revoke", "cap", "invite", "pack"];

function heldOf(asked, subscription) {
  if (typeof asked === "object") return { addons: addonsOf(subscription) };
  return typeof asked === "number" ? planItem(subscription).quantity : priceKeyOf(subscription);
}

/** The last thing done to the subscription, if nothing raced it, shows in Stripe: at once, or from the renewal. */
export function* theLastRequestTookEffect({ tenant, stripe, now, round }) {
  const steps = tenant.steps.filter(({ action }) => !ASIDE.includes(action));
  const [last, live] = [steps.at(-1), stripe.subscriptions.find(isLive)];
  if (!last || !live || steps.some((step) => overlaps(step, last))) return;
  const [outcome] = last.outcomes;
  const quote = tenant.quotes.at(-1);
  if (outcome === "scheduled" && Date.parse(quote.effective_at) / 1000 <= now && !tenant.contract)
    yield* same("the planned change", heldOf(last.to, live), last.to);
  if (last.round !== round) return;
  if (outcome === "updated") yield* same("the change", heldOf(last.to, live), last.to);
  const shows = {
    cancel: live.cancel_at !== null && live.cancel_at <= planItem(live).current_period_end,
    cancelNow: false,
    resume: !live.cancel_at_period_end,
    pause: live.pause_collection !== null,
    code: live.discounts.length > 0,
    discard: live.pending_update === null,
  };
  if (outcome === "done" && shows[last.action] === false) yield `${last.action} was done, and Stripe does not show it`;
}

/** A boolean says only whether the column is filled. */
export function* whatWasAcknowledgedWasStored({ tenant, tables }) {
  for (const { table, row } of tenant.acknowledged) {
    const stored = tables[table].find(({ id }) => id === row.id) ?? {};
    const like = (value, held) => String(typeof value === "boolean" ? Boolean(held) : held) === String(value);
    const wrong = Object.keys(row).filter((column) => !like(row[column], stored[column]));
    if (wrong.length > 0) yield `${table} lacks ${JSON.stringify(row)}`;
  }
}
