import { randomUUID } from "node:crypto";
import { addMonths, MINUTE_MS, monthsSince } from "../calendar";

export type Unbatched = { id: string; meter: string; quantity: number; occurredAt: Date };
export type Batch = { id: string; rowIds: string[]; at: Date };

/** Stripe finalises a renewal's invoice about an hour after the period ends, and until then takes late usage. */
const LATE_MS = 45 * MINUTE_MS;

/**
 * Groups rows into meter events: one for each meter and billing month, so that no use is billed in the wrong period.
 * A use that comes too late for its own invoice is dated now, and goes on the next. Stripe takes no negative value,
 * so a refund of something already reported waits until later use outweighs it.
 */
export function planBatches(rows: Unbatched[], anchor: Date, now: Date): Batch[] {
  const dated = rows.map((row) => {
    const monthEnd = addMonths(anchor, monthsSince(anchor, row.occurredAt) + 1);
    return { ...row, at: +now - +monthEnd > LATE_MS ? now : row.occurredAt };
  });
  const groups = Map.groupBy(dated, ({ meter, at }) => `${meter}:${monthsSince(anchor, at)}`);
  return [...groups.values()]
    .filter((group) => group.reduce((sum, row) => sum + row.quantity, 0) >= 0)
    .map((group) => ({
      id: randomUUID(),
      rowIds: group.map((row) => row.id),
      at: new Date(Math.max(...group.map((row) => +row.at))),
    }));
}
