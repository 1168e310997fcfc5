import { addDays, addMonths, monthsSince } from "@/lib/base/calendar";
import { addInterval, partsOf } from "@/lib/base/interval";
import type { Catalog } from "@/lib/rules/catalog/types";
import { upcomingOf } from "@/lib/rules/mirror/interpret";
import { priceFor } from "@/lib/rules/mirror/lines";
import type { StripePhase, StripeSchedule, UpcomingItems } from "@/lib/rules/mirror/remote";
import { type Line, NO_TIMELINE, type Subscription, type Timeline, type Upcoming } from "@/lib/rules/mirror/types";
import { byLength } from "@/lib/rules/pricing/interval";

type Context = {
  catalog: Catalog;
  previous: Subscription | undefined;
  lineOf: (item: UpcomingItems["items"][number]) => Line;
};

/**
 * The portal and the first release leave no mark on what they plan. Theirs is a lone phase that lasts one period from
 * the renewal, and goes down to a price in the catalog. Anything else is staff's.
 */
function isLone(phase: StripePhase, next: Upcoming, row: Subscription): boolean {
  const interval = next.lines?.find(({ priceId }) => priceId === next.priceId)?.interval ?? row.interval;
  // Months differ in length, and Stripe counts them from the anchor.
  return phase.plain && phase.end <= addDays(addInterval(phase.at, interval), 3);
}

function goesDown(phase: StripePhase, next: Upcoming, row: Subscription, catalog: Catalog): boolean {
  const price = priceFor(next.priceKey ? [next.priceKey] : [], catalog);
  if (!price || row.status === "trialing" || +phase.at !== +row.periodEnd) return false;
  const [from, to] = [catalog.plans.get(row.plan ?? ""), catalog.plans.get(price.plan)];
  const [length, rank] = [byLength(price.interval, row.interval), (to?.rank ?? 0) - (from?.rank ?? 0)];
  const seats = from?.perSeat === false ? 0 : next.seats - row.seats;
  return seats <= 0 && (length || rank || seats) < 0;
}

/** In its last period an end date is also the period's end, and only its day tells it from a customer's cancellation. */
function isOffCycle(end: Date, { anchor, interval, trialEnd }: Subscription): boolean {
  if (!["month", "year"].includes(partsOf(interval).unit) || +end === Number(trialEnd)) return false;
  const soonAfter = addDays(end, 1);
  return addMonths(anchor, monthsSince(anchor, soonAfter)) < addDays(end, -1);
}

/** Sorts a schedule's coming phases into the customer's and staff's. */
export function timelineOf(
  schedule: StripeSchedule | null,
  row: Subscription,
  { catalog, previous, lineOf }: Context,
): Timeline {
  const { cancelAt, periodEnd, scheduleId } = row;
  const stillFixed = previous?.timeline.fixedEnd && Number(previous.cancelAt) === Number(cancelAt);
  const fixedEnd =
    cancelAt !== null &&
    (cancelAt > periodEnd ||
      +cancelAt < Number(row.paidThrough) ||
      isOffCycle(cancelAt, row) ||
      Boolean(schedule?.endsAt || stillFixed));
  if (!schedule) return { ...NO_TIMELINE, fixedEnd };

  const { phases, methodIds, settings, runsUntil } = schedule;
  const moves = phases.some(({ ours }) => ours) ? schedule.moves : [];
  const read = ({ at, items, ours }: StripePhase): Upcoming => {
    const unmoved = items.map((item) => ({
      ...item,
      priceId: moves.find(({ to }) => ours && to === item.priceId)?.from ?? item.priceId,
    }));
    return upcomingOf(at.toISOString(), unmoved.map(lineOf), row, catalog);
  };
  const earlier = previous?.scheduleId === scheduleId ? previous.timeline : NO_TIMELINE;
  const isOwn = (phase: StripePhase): boolean => {
    if (phase.ours) return true;
    const next = read(phase);
    if (
      phases.length > 1 ||
      schedule.endsAt ||
      !isLone(phase, next, row) ||
      earlier.steps.some(({ at }) => at === next.at)
    )
      return false;
    const unchanged =
      earlier.own?.at === next.at && earlier.own.priceId === next.priceId && earlier.own.seats === next.seats;
    return (unchanged && earlier.own?.lines !== undefined) || goesDown(phase, next, row, catalog);
  };
  const own = phases.find(isOwn);
  return {
    own: own ? read(own) : null,
    moves,
    steps: phases.filter((phase) => phase !== own).map(read),
    fixedEnd,
    methodIds,
    settings,
    agreed: Number(runsUntil) > +periodEnd && own?.ours !== false,
  };
}
