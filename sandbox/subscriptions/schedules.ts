import { recurrenceOf } from "../billing/pricing";
import { emit } from "../events/emit";
import type { Item, Phase, ProrationBehavior, ScheduleRow, SubscriptionRow } from "../state/rows";
import { nowFor, rehearse, type World } from "../state/world";
import { sameRecurrence } from "../time/calendar";
import { ApiError, invalid } from "../wire/errors";
import { mergeMetadata } from "../wire/params";
import { newId, nulls } from "../wire/shapes";
import { applyChange, expirePending } from "./apply-change";
import { newItem } from "./items";
import { prorationOf } from "./prorations";
import { adoptTerms, phaseContents, termsOf, trialStart } from "./terms";
import { redeemFor } from "./update";

export function blankPhase(currency: string): Omit<Phase, "start_date" | "end_date" | "items"> {
  return {
    ...nulls(
      "application_fee_percent",
      "billing_cycle_anchor",
      "billing_thresholds",
      "collection_method",
      "default_payment_method",
      "description",
      "invoice_settings",
      "on_behalf_of",
      "transfer_data",
      "trial_end",
    ),
    add_invoice_items: [],
    currency,
    default_tax_rates: [],
    discounts: [],
    metadata: {},
    proration_behavior: "create_prorations",
  };
}

export function scheduleFromSubscription(world: World, subscription: SubscriptionRow): ScheduleRow {
  if (subscription.schedule)
    throw invalid(`The subscription is already attached to a schedule: ${subscription.schedule}.`, "from_subscription");
  if (["canceled", "incomplete", "incomplete_expired", "paused"].includes(subscription.status)) {
    throw invalid(`A subscription that is ${subscription.status} cannot be given a schedule.`, "from_subscription");
  }
  const { automatic_tax, billing_mode, collection_method, customer, default_payment_method, description, test_clock } =
    subscription;
  const dates = { start_date: subscription.period.start, end_date: subscription.cancel_at ?? subscription.period.end };
  const schedule = world.db.schedules.insert({
    id: newId("sub_sched"),
    object: "subscription_schedule",
    ...{ billing_mode, customer, test_clock },
    ...nulls("application", "canceled_at", "completed_at", "customer_account", "released_at", "released_subscription"),
    created: nowFor(world, subscription),
    current_phase: dates,
    default_settings: {
      ...{ automatic_tax, collection_method, default_payment_method, description },
      ...nulls("application_fee_percent", "billing_thresholds", "on_behalf_of", "transfer_data"),
      billing_cycle_anchor: "automatic",
      invoice_settings: { ...subscription.invoice_settings, days_until_due: subscription.days_until_due },
    },
    end_behavior: subscription.cancel_at ? "cancel" : "release",
    livemode: false,
    metadata: {},
    pause_schedules: [],
    phases: [{ ...blankPhase(subscription.currency), ...phaseContents(subscription), ...dates, automatic_tax }],
    status: "active",
    subscription: subscription.id,
  });
  subscription.schedule = schedule.id;
  subscription.hidden.phaseEnd = dates.end_date;
  emit(world, "subscription_schedule.created", schedule);
  return schedule;
}

export function managedSubscription(world: World, schedule: ScheduleRow): SubscriptionRow {
  if (schedule.status !== "active" || !schedule.subscription)
    throw invalid(`This subscription schedule is ${schedule.status}, and can no longer be changed.`);
  return world.db.subscriptions.get(schedule.subscription);
}

/** Detaches the schedule. The subscription keeps whatever the current phase gave it. */
export function releaseSchedule(world: World, schedule: ScheduleRow, preserveCancelDate = false): void {
  const subscription = managedSubscription(world, schedule);
  if (!preserveCancelDate)
    Object.assign(subscription, { cancel_at: null, canceled_at: null, cancel_at_period_end: false });
  subscription.schedule = null;
  subscription.hidden.phaseEnd = null;
  Object.assign(schedule, {
    status: "released",
    released_at: nowFor(world, schedule),
    released_subscription: subscription.id,
    subscription: null,
    current_phase: null,
  });
  emit(world, "subscription_schedule.released", schedule);
}

/** Makes the subscription match the phase that covers this moment, as after an update to the schedule. */
export function followSchedule(world: World, schedule: ScheduleRow, prorationBehavior: ProrationBehavior): void {
  const subscription = managedSubscription(world, schedule);
  const phase = phaseAt(schedule, nowFor(world, schedule));
  if (!phase) throw invalid("One of the phases must cover the present moment.", "phases");
  const isNew = phase.start_date !== schedule.current_phase?.start_date;
  enterPhase(world, subscription, schedule, phase, { prorationBehavior, isNew, atRenewal: false });
}

/** Runs when a phase ends. At a renewal the new terms are simply what gets billed, with nothing to prorate. */
export function advanceSchedule(world: World, subscription: SubscriptionRow, atRenewal: boolean): void {
  const schedule = world.db.schedules.get(subscription.schedule ?? "");
  const phase = phaseAt(schedule, nowFor(world, subscription));
  if (!phase) {
    releaseSchedule(world, schedule);
    return;
  }
  expirePending(world, subscription);
  phase.discounts = phase.discounts.filter((choice) => canStillRedeem(world, subscription.id, phase, choice));
  enterPhase(world, subscription, schedule, phase, {
    prorationBehavior: prorationOf(phase.proration_behavior),
    isNew: true,
    atRenewal,
  });
}

/** A coupon that ran out while its phase was waiting must not stop the renewal. */
function canStillRedeem(world: World, subscription: string, phase: Phase, choice: Phase["discounts"][number]): boolean {
  try {
    rehearse(world, () => checkPhaseDiscounts(world, subscription, { ...phase, discounts: [choice] }));
    return true;
  } catch (error) {
    if (error instanceof ApiError) return false;
    throw error;
  }
}

export function checkPhaseDiscounts(world: World, subscription: string, phase: Phase): void {
  redeemFor(world, world.db.subscriptions.get(subscription), phase.discounts);
}

function phaseAt(schedule: ScheduleRow, time: number): Phase | undefined {
  return schedule.phases.find(({ start_date, end_date }) => start_date <= time && time < end_date);
}

type Entry = { prorationBehavior: ProrationBehavior; isNew: boolean; atRenewal: boolean };

/** Whatever the phase leaves out is taken from the schedule's defaults or cleared: discounts and a trial too. */
function enterPhase(
  world: World,
  subscription: SubscriptionRow,
  schedule: ScheduleRow,
  phase: Phase,
  entry: Entry,
): void {
  const now = nowFor(world, subscription);
  const defaults = schedule.default_settings;
  schedule.current_phase = { start_date: phase.start_date, end_date: phase.end_date };
  subscription.hidden.phaseEnd = phase.end_date;
  subscription.automatic_tax = phase.automatic_tax ?? defaults.automatic_tax ?? subscription.automatic_tax;
  subscription.default_payment_method = phase.default_payment_method ?? defaults.default_payment_method;
  subscription.description = phase.description ?? defaults.description;
  // A schedule that ends in cancellation sets `cancel_at` only during its last phase.
  const end = schedule.end_behavior === "cancel" && phase === schedule.phases.at(-1) ? phase.end_date : null;
  if (end !== subscription.cancel_at)
    Object.assign(subscription, { cancel_at: end, canceled_at: end && now, cancel_at_period_end: false });

  const items = itemsFor(subscription, phase, now);
  const discounts = redeemFor(world, subscription, phase.discounts);
  phase.discounts = phaseContents({ ...subscription, discounts }).discounts;
  const metadata = mergeMetadata(subscription.metadata, phase.metadata ?? {});
  const trialEnd = phase.trial_end !== null && phase.trial_end > now ? phase.trial_end : null;
  const resetAnchor = entry.isNew && (phase.billing_cycle_anchor ?? defaults.billing_cycle_anchor) === "phase_start";
  if (!entry.atRenewal) {
    const { prorationBehavior } = entry;
    applyChange(
      world,
      subscription,
      { items, discounts, metadata, trialEnd: trialEnd ?? "now", resetAnchor, prorationBehavior },
      "schedule",
    );
    return;
  }
  const terms = termsOf({ ...subscription, items, discounts, metadata });
  const changesInterval = !sameRecurrence(recurrenceOf(world, items), recurrenceOf(world, subscription.items));
  if (resetAnchor || changesInterval) terms.billing_cycle_anchor = now;
  if (trialEnd)
    Object.assign(terms, {
      trial_start: trialStart(subscription, now),
      trial_end: trialEnd,
      billing_cycle_anchor: trialEnd,
    });
  adoptTerms(world, subscription, terms);
}

/** An item keeps its id only while it keeps its price. */
function itemsFor(subscription: SubscriptionRow, phase: Phase, now: number): Item[] {
  return phase.items.map(({ price, quantity = null, metadata }) => {
    const kept = subscription.items.find((item) => item.price === price);
    const fields = { price, quantity, metadata: metadata ?? {} };
    return kept ? { ...kept, ...fields } : newItem(fields, now);
  });
}
