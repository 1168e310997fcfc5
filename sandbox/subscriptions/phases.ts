import { recurrenceOf } from "../billing/pricing";
import { ownedMethod } from "../payments/methods";
import type { DiscountChoice, Phase, ProrationBehavior, ScheduleRow, SubscriptionRow } from "../state/rows";
import { nowFor, rehearse, type World } from "../state/world";
import { addIntervals } from "../time/calendar";
import { invalid, missingParam, notImitated } from "../wire/errors";
import { mergeMetadata } from "../wire/params";
import { type Metadata, nulls } from "../wire/shapes";
import { taxSetting } from "./create";
import { checkItems, quantityFor, requireSellable } from "./items";
import { blankPhase, checkPhaseDiscounts, managedSubscription } from "./schedules";
import { phaseItem } from "./terms";

export type PhaseRequest = {
  items: { price: string; quantity?: number; metadata?: Metadata | null }[];
  automatic_tax?: { enabled: boolean };
  billing_cycle_anchor?: "automatic" | "phase_start";
  collection_method?: string;
  currency?: string;
  default_payment_method?: string;
  description?: string | null;
  discounts?: DiscountChoice[] | null;
  duration?: { interval: string; interval_count?: number };
  end_date?: number | "now";
  metadata?: Metadata | null;
  proration_behavior?: ProrationBehavior;
  start_date?: number | "now";
  trial?: boolean;
  trial_end?: number | "now";
};

/** Replaces the current and future phases. Past ones are kept, whether or not the request restates them. */
export function restatePhases(world: World, schedule: ScheduleRow, requests: PhaseRequest[]): void {
  const subscription = managedSubscription(world, schedule);
  const now = nowFor(world, schedule);
  const currentStart = schedule.current_phase?.start_date ?? now;
  const phases: Phase[] = [];
  for (const [index, request] of requests.entries()) {
    const param = `phases[${index}]`;
    const previousEnd = phases.at(-1)?.end_date;
    const start = request.start_date === "now" ? now : (request.start_date ?? previousEnd);
    if (start === undefined) throw missingParam(`${param}[start_date]`);
    if (start !== (previousEnd ?? start))
      throw invalid("Each phase must start when the one before it ends.", `${param}[start_date]`);
    if (index < requests.length - 1 && request.end_date === undefined && !request.duration) {
      throw invalid("Every phase but the last needs an end_date or a duration.", param);
    }
    phases.push(buildPhase(world, subscription, request, start, param));
  }
  const restated = phases.filter(({ end_date }) => end_date > currentStart);
  if (restated[0]?.start_date !== currentStart)
    throw invalid("You cannot modify the start date of the current phase.", "phases[0][start_date]");
  if (restated[0].end_date < now)
    throw invalid("You cannot update a phase that has already ended.", "phases[0][end_date]");
  if (restated.length > 10) throw invalid("A schedule can have at most 10 current and future phases.", "phases");
  for (const phase of restated) rehearse(world, () => checkPhaseDiscounts(world, subscription.id, phase));
  schedule.phases = [...schedule.phases.filter(({ end_date }) => end_date <= currentStart), ...restated];
}

function buildPhase(
  world: World,
  subscription: SubscriptionRow,
  request: PhaseRequest,
  start: number,
  param: string,
): Phase {
  const { currency = subscription.currency, collection_method = subscription.collection_method, duration } = request;
  if (currency !== subscription.currency || collection_method !== subscription.collection_method) {
    throw notImitated("a phase that changes the currency or the collection method", param);
  }
  if (duration && request.end_date !== undefined) throw invalid("Give only one of end_date and duration.", param);
  const items = request.items.map((item, index) => {
    const price = world.db.prices.get(item.price, `${param}[items][${index}][price]`);
    if (!subscription.items.some((held) => held.price === price.id))
      requireSellable(price, `${param}[items][${index}][price]`);
    const quantity = quantityFor(price, item.quantity, null, `${param}[items][${index}][quantity]`);
    return phaseItem({ price: price.id, quantity, metadata: mergeMetadata(null, item.metadata) });
  });
  checkItems(world, items, currency);

  const instant = (time: number | "now" | undefined): number | undefined =>
    time === "now" ? nowFor(world, subscription) : time;
  const length = duration ? { interval_count: 1, ...duration } : recurrenceOf(world, items);
  const end = instant(request.end_date) ?? addIntervals(start, length);
  const trialEnd = request.trial ? end : (instant(request.trial_end) ?? null);
  if (end <= start) throw invalid("A phase must end after it starts.", `${param}[end_date]`);
  if (trialEnd !== null && trialEnd > end) throw invalid("A trial must end within its phase.", `${param}[trial_end]`);
  if (request.trial && (instant(request.trial_end) ?? end) !== end)
    throw invalid("With trial, trial_end must be the phase's end.", `${param}[trial_end]`);
  if (trialEnd !== null && request.billing_cycle_anchor === "phase_start")
    throw invalid("A phase with a trial cannot be anchored at phase_start.", `${param}[billing_cycle_anchor]`);
  return {
    ...blankPhase(currency),
    automatic_tax: request.automatic_tax && taxSetting(world, subscription, request.automatic_tax.enabled),
    billing_cycle_anchor: request.billing_cycle_anchor ?? null,
    default_payment_method:
      ownedMethod(world, subscription.customer, request.default_payment_method, `${param}[default_payment_method]`) ??
      null,
    description: request.description ?? null,
    discounts: (request.discounts ?? []).map((choice) => ({
      ...nulls("coupon", "discount", "promotion_code"),
      ...choice,
    })),
    end_date: end,
    items,
    metadata: request.metadata ?? {},
    proration_behavior: request.proration_behavior ?? "create_prorations",
    start_date: start,
    trial_end: trialEnd,
  };
}
