import type { Count, Counter, Snapshot } from "@/lib/rules/access/types";
import { limitIn } from "@/lib/rules/access/values";
import { catalog, oldestKey } from "@/lib/rules/catalog";
import type { Limit, Meter } from "@/lib/rules/catalog/types";
import { hasEnded, isOnTrial } from "@/lib/rules/mirror/selectors";
import { currentSpan, monthAfterUse, type Span } from "./window";

/** `credited` are the used units that were paid for apart from the allowance, and `reserved` is what holds take of the allowance. */
export type Tally = { used: number; limit: Limit; credited?: number; reserved?: number };
export type Reading = Required<Tally> & { meter: Meter; span: Span | null };
type Counted = Pick<Reading, "used" | "credited" | "span">;
export type UsageState = "ok" | "near" | "over";

/** The share of a limit from which usage counts as near it. */
export const NEAR = 0.75;

function openedAt(meter: Meter, { counters }: Snapshot): Date | null {
  const starts = counters
    .filter((counter) => catalog().meters.get(counter.meter)?.window.key === meter.window.key)
    .map((counter) => counter.windowStart.getTime());
  return starts.length > 0 ? new Date(Math.max(...starts)) : null;
}

export function anchorOf({ facts: { subscription }, access }: Snapshot): Date | null {
  const running = subscription && (!hasEnded(subscription) || access.cover);
  return running ? (subscription.windowAnchor ?? subscription.anchor) : null;
}

function within(span: Span | null, count: Count | undefined): Counted {
  // A count may start after the span when another process's clock is ahead. It is never moved back.
  if (!span || !count || count.windowStart < span.start) return { used: 0, credited: 0, span };
  return { used: count.used, credited: count.credited ?? 0, span: { start: count.windowStart, end: span.end } };
}

/** Both of a meter's counts: of every use, and of those on the default plan. `opening` opens a rolling window. */
export function readCounts(meter: Meter, snapshot: Snapshot, opening = false): Record<"all" | "free", Counted> {
  const { now, counters } = snapshot;
  const opened = openedAt(meter, snapshot) ?? (opening ? now : null);
  const counter = counters.find((candidate) => candidate.meter === meter.key);
  const span = currentSpan(meter.window, { now, anchor: anchorOf(snapshot), opened });
  const unmoved = (count: Count | null | undefined): Span | null =>
    span && meter.window.type === "billing_period" && count?.used ? monthAfterUse(count.windowStart, span, now) : span;
  const { access, facts } = snapshot;
  const paying = access.standing.entitled && facts.subscription !== null && !isOnTrial(facts.subscription);
  const given = (access.source === "grant" || access.cover !== null) && !paying;
  return {
    all: within(given ? unmoved(counter) : span, counter),
    free: within(unmoved(counter?.free), counter?.free ?? counter),
  };
}

/** What is held is held on any plan. What is used up on a better plan is no part of the default plan's allowance. */
export function countsAsFree({ window }: Meter, { access }: Snapshot): boolean {
  return access.source === "default" && window.type !== "none";
}

export function readMeter(meter: Meter, snapshot: Snapshot, opening = false): Reading {
  const count = readCounts(meter, snapshot, opening)[countsAsFree(meter, snapshot) ? "free" : "all"];
  const reserved = snapshot.holds.reduce(
    (sum, hold) =>
      hold.meter === meter.key && isWithin(count.span, hold.createdAt) ? sum + hold.reserved.allowance : sum,
    0,
  );
  return { meter, limit: limitIn(snapshot.access.limits, meter.key), ...count, reserved };
}

export function isWithin(span: Span | null, instant: Date): boolean {
  return span !== null && instant >= span.start;
}

/** The meter's counter, with units added to its count of every use and to its count of free ones. */
export function counterAfter(
  meter: Meter,
  snapshot: Snapshot,
  added: Record<"all" | "free", number>,
  credited = 0,
): Counter {
  const counts = readCounts(meter, snapshot, true);
  const after = (which: "all" | "free"): Count => ({
    windowStart: counts[which].span?.start ?? snapshot.now,
    used: Math.max(0, counts[which].used + added[which]),
    credited: Math.max(0, counts[which].credited + (added[which] === 0 ? 0 : credited)),
  });
  const storedAs =
    snapshot.counters.find((each) => each.meter === meter.key)?.storedAs ?? oldestKey("meter", meter.key);
  return { meter: meter.key, storedAs, ...after("all"), free: after("free") };
}

export function readMeters(snapshot: Snapshot): Reading[] {
  return [...catalog().meters.values()].map((meter) => readMeter(meter, snapshot));
}

export function remainingOf({ used, limit, credited = 0, reserved = 0 }: Tally): number | null {
  return limit === null ? null : Math.max(0, limit - used + credited - reserved);
}

export function stateOf({ used, limit, credited = 0 }: Tally): UsageState {
  if (limit === null) return "ok";
  if (used > limit && used - credited >= limit) return "over";
  return used - credited >= limit * NEAR ? "near" : "ok";
}

/** When the next of these meters resets. */
export function nextReset(readings: Reading[]): Date | null {
  const ends = readings.flatMap(({ span }) => (span?.end ? [span.end.getTime()] : []));
  return ends.length > 0 ? new Date(Math.min(...ends)) : null;
}
