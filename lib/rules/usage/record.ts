import type { Counter, Snapshot } from "@/lib/rules/access/types";
import type { Payment, Split } from "@/lib/rules/spending/types";
import { overagePrice, spendingAfter } from "./cap";
import { counterAfter, countsAsFree, type Reading, type Tally } from "./reading";

export type Use = {
  meter: string;
  quantity: number;
  idempotencyKey?: string;
  metadata?: Record<string, string | number | boolean>;
  occurredAt?: Date;
  /** It states what is already so, and no limit refuses it. */
  fact?: boolean;
};
export type UsageRecord = {
  id: string;
  tenantId: string;
  accountId: string;
  meter: string;
  quantity: number;
  billed: number;
  free: boolean;
  idempotencyKey: string | null;
  windowStart: Date;
  usedAfter: number;
  limitThen: number | null;
  resetAt: Date | null;
  createdAt: Date;
  refundedAt: Date | null;
  occurredAt: Date | null;
  metadata: Record<string, string> | null;
  payment: Payment | null;
};
export type Paid = Split & { rate: number | null; carried?: number; forgone?: number };

export function tallyOf({ usedAfter, limitThen, payment }: UsageRecord): Tally {
  return { used: usedAfter, limit: limitThen, credited: payment?.creditedAfter, reserved: payment?.reservedAfter };
}

/** Adds units to the meter's counter in the snapshot. Adding none still opens a rolling window. */
export function addToCounter({ meter }: Reading, snapshot: Snapshot, units: number, credited = 0): Counter {
  const added = { all: units, free: countsAsFree(meter, snapshot) ? units : 0 };
  const counter = counterAfter(meter, snapshot, added, credited);
  snapshot.counters = [...snapshot.counters.filter((each) => each.meter !== meter.key), counter];
  return counter;
}

function displacedBy({ used, credited, limit, reserved }: Reading, { allowance, billed }: Paid): number {
  return reserved > 0 && limit !== null ? Math.min(billed, Math.max(0, limit - used + credited - allowance)) : 0;
}

function paymentOf(paid: Paid, price: number, reading: Reading, { windowStart }: Counter): Payment | null {
  const { credited, draws, short, rate, carried, forgone } = paid;
  const displaced = displacedBy(reading, paid);
  const creditedAfter = reading.credited + credited + displaced;
  const payment = {
    ...(credited > 0 && { credited, draws, rate: rate ?? 0 }),
    ...(price > 0 && { price }),
    ...(short > 0 && { short }),
    ...(carried && { carried }),
    ...(forgone && { forgone }),
    ...(displaced > 0 && { displaced }),
    ...(reading.span && +reading.span.start !== +windowStart && { countedFrom: +windowStart }),
    ...(creditedAfter > 0 && { creditedAfter }),
    ...(reading.reserved > 0 && { reservedAfter: reading.reserved }),
  };
  return Object.keys(payment).length > 0 ? payment : null;
}

/** A use's units that took none of the allowance. */
export function paidApart({ payment }: UsageRecord): number {
  return (payment?.credited ?? 0) + (payment?.displaced ?? 0);
}

/** Makes the record of a use, and counts it in the snapshot, so that the next decision sees it. */
export function count(id: string, use: Use, paid: Paid, reading: Reading, snapshot: Snapshot): UsageRecord {
  const { meter, limit, span } = reading;
  const { occurredAt, metadata, quantity } = use;
  const units = quantity - (paid.carried ?? 0);
  const price = paid.billed > 0 ? (overagePrice(snapshot, meter.key) ?? 0) : 0;
  const counter = addToCounter(reading, snapshot, units, paid.credited + displacedBy(reading, paid));
  if (paid.billed > 0) snapshot.spending = spendingAfter(snapshot, paid.billed * price);
  for (const [drawn, credits] of paid.draws)
    snapshot.lots = snapshot.lots.map((lot) => (lot.id === drawn ? { ...lot, spent: lot.spent + credits } : lot));
  return {
    id,
    tenantId: snapshot.account.tenantId,
    accountId: snapshot.account.id,
    meter: meter.key,
    quantity,
    billed: paid.billed,
    free: countsAsFree(meter, snapshot),
    idempotencyKey: use.idempotencyKey ?? null,
    windowStart: span?.start ?? snapshot.now,
    usedAfter: reading.used + units,
    limitThen: limit,
    resetAt: span?.end ?? null,
    createdAt: snapshot.now,
    refundedAt: null,
    occurredAt: occurredAt && occurredAt < snapshot.now ? occurredAt : null,
    metadata: metadata
      ? Object.fromEntries(Object.entries(metadata).map(([key, value]) => [key, String(value)]))
      : null,
    payment: paymentOf(paid, price, reading, counter),
  };
}
