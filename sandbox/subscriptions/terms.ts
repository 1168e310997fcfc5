import { emit } from "../events/emit";
import type { Phase, ScheduleRow, SubscriptionRow, Terms } from "../state/rows";
import { nowFor, type World } from "../state/world";

export function termsOf(source: Terms): Terms {
  const { items, period, billing_cycle_anchor, discounts, metadata, trial_start, trial_end } = source;
  return structuredClone({ items, period, billing_cycle_anchor, discounts, metadata, trial_start, trial_end });
}

export function isInTrial({ trial_end, period }: Terms): boolean {
  return trial_end !== null && period.end <= trial_end;
}

/** For a trial that begins now. Classic mode goes on showing the start of the first one. */
export function trialStart({ billing_mode, trial_start }: SubscriptionRow, now: number): number {
  return billing_mode.type === "classic" ? (trial_start ?? now) : now;
}

export function adoptTerms(world: World, subscription: SubscriptionRow, terms: Terms): void {
  for (const id of subscription.discounts) {
    if (!terms.discounts.includes(id)) emit(world, "customer.discount.deleted", world.db.discounts.get(id));
  }
  Object.assign(subscription, termsOf(terms));
  // A subscription paused at the end of its trial still has the trial as its period.
  if (isInTrial(terms) && subscription.status !== "paused") subscription.status = "trialing";
  else if (subscription.status === "trialing") subscription.status = "active";
  if (subscription.cancel_at_period_end) subscription.cancel_at = terms.period.end;
}

/** A direct edit splits a schedule's current phase. Later phases are left alone, and will overwrite the edit. */
export function adoptEditedTerms(world: World, subscription: SubscriptionRow, terms: Terms): void {
  const before = JSON.stringify(phaseContents(subscription));
  adoptTerms(world, subscription, terms);
  const contents = phaseContents(subscription);
  if (!subscription.schedule || JSON.stringify(contents) === before) return;
  const schedule = world.db.schedules.get(subscription.schedule);
  const phase = currentPhase(schedule);
  const now = nowFor(world, subscription);
  if (!phase) return;
  if (phase.start_date < now) schedule.phases.splice(schedule.phases.indexOf(phase), 0, { ...phase, end_date: now });
  Object.assign(phase, contents, { start_date: now });
  schedule.current_phase = { start_date: now, end_date: phase.end_date };
}

export function currentPhase(schedule: ScheduleRow): Phase | undefined {
  return schedule.phases.find(({ start_date }) => start_date === schedule.current_phase?.start_date);
}

export function phaseContents(terms: Terms): Pick<Phase, "items" | "discounts" | "trial_end"> {
  return {
    items: terms.items.map(phaseItem),
    discounts: terms.discounts.map((discount) => ({ coupon: null, discount, promotion_code: null })),
    trial_end: isInTrial(terms) ? terms.trial_end : null,
  };
}

export function phaseItem({
  price,
  quantity,
  metadata,
}: Pick<Terms["items"][number], "price" | "quantity" | "metadata">): Phase["items"][number] {
  return {
    billing_thresholds: null,
    discounts: [],
    metadata,
    plan: price,
    price,
    quantity: quantity ?? undefined,
    tax_rates: [],
  };
}
