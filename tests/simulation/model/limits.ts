import { FREE_SEATS, LIMITS } from "../terms";
import { isLive, planItem, same, statesIn, sum } from "./stripe";

export function* noQuotaWasPassed({ tables }) {
  for (const records of Map.groupBy(tables.usage_records, (row) => +row.window_start).values()) {
    let used = 0;
    for (const row of records.toSorted((a, b) => a.used_after - b.used_after)) {
      const [quantity, limit] = [Number(row.quantity), Number(row.limit_then)];
      used += quantity;
      yield* same("count after a use", Number(row.used_after), used);
      const beyond = Math.min(quantity, Math.max(0, used - limit));
      if (beyond > 0 && limit !== LIMITS.business) yield `${used} used of ${limit}`;
      yield* same("units billed", Number(row.billed), beyond);
    }
  }
}

export function* usageReportedEqualsUsageRecorded({ tenant, tables, stripe }) {
  for (const [key, replies] of Map.groupBy(tenant.uses, (use) => use.key)) {
    const stored = tables.usage_records.filter((row) => row.idempotency_key === key).map((row) => row.id);
    const acknowledged = [...new Set(replies.filter(({ status }) => status === 200).map(({ id }) => id))];
    const unknown = acknowledged.length === 0 && replies.some(({ status }) => status >= 500);
    if (!unknown) yield* same(`records under ${key}`, stored, acknowledged);
  }
  yield* same("units in Stripe's meter", stripe.metered, sum(tables.usage_records.map((row) => row.billed)));
}

/** Losing seats removes nobody, so this binds only after an invitation, and to the most seats held since the last check. */
export function* noSeatCapWasPassed({ tenant, tables, now }) {
  if (!tenant.invited) return;
  const before = statesIn(tenant.events.slice(0, tenant.eventsChecked)).at(-1);
  const states = [before, ...statesIn(tenant.events.slice(tenant.eventsChecked))];
  const cap = Math.max(...states.map((state) => (state && isLive(state) ? planItem(state).quantity : FREE_SEATS)));
  const taken = tables.invitations.filter((row) => row.expires_at / 1000 > now).length;
  if (taken > cap) yield `${taken} seats taken of ${cap}`;
}
