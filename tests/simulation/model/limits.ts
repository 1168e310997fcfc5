import { ADDON, FREE_SEATS, LIMITS } from "../terms";
import { accessBounds, grantedBy } from "./access";
import { addonsOf, DAY, fellBehind, itemOf, planItem, planOf, statesIn, sum } from "./stripe";

/** The state at the last check, which is undefined without a subscription, and each one since. */
function statesSinceCheck({ events, checks }) {
  const known = checks.at(-1)?.events ?? 0;
  return [statesIn(events.slice(0, known)).at(-1), ...statesIn(events.slice(known))];
}

/** Whether it may have been without its plan at some time since the last check. */
function troubled({ tenant }) {
  const [last, states] = [tenant.checks.at(-1), statesSinceCheck(tenant)];
  return (
    fellBehind(tenant, tenant.checks.at(-1)) ||
    states.some((state) => state?.status !== "active" || state.pause_collection || state.cancel_at) ||
    tenant.events.slice(last?.events).some(({ type }) => /failed|uncollectible|action_required/.test(type)) ||
    !["paid", "on trial"].includes(last?.state)
  );
}

const billsWithoutCap = ({ tenant }) =>
  tenant.caps.length === 0 &&
  statesSinceCheck(tenant).every((state) => planOf(state) === "business" && itemOf(state, "overage"));

/** Every limit that can have been in force since the last check. For a tenant in good standing it is one, or one for each change. */
export function limitsSinceCheck(seen) {
  const { tenant, tables } = seen;
  const [last, states] = [tenant.checks.at(-1), statesSinceCheck(tenant)];
  // Time that was paid for may be for what any earlier state held.
  const held = (troubled(seen) ? statesIn(tenant.events) : states).map((state) => [planOf(state), addonsOf(state)]);
  const bases = troubled(seen) ? [...held, ...held.map(([plan]) => [plan, 0]), ["free", 0]] : held;
  const granted = [0, ...tables.grants.map((grant) => grantedBy(grant).limit)];
  const limits = bases.flatMap(([plan, addons]) =>
    granted.map((more) => Math.max(LIMITS[plan], more) + addons * ADDON.units),
  );
  return [...new Set([...limits, ...(last?.limits ?? []), ...accessBounds(seen).limits])];
}

const counted = (row) => row.quantity - (row.payment?.carried ?? 0);
const fromAllowance = (row) => counted(row) - row.billed - (row.payment?.credited ?? 0) - (row.payment?.short ?? 0);

export function* noQuotaWasPassed(seen) {
  const { tenant, tables } = seen;
  const [limits, since] = [limitsSinceCheck(seen), tenant.checks.at(-1)?.now ?? 0];
  const everAllowed = Math.max(...limits, ...tenant.checks.flatMap((check) => check.allowed));
  const records = tables.usage_records.toSorted((a, b) => a.created_at - b.created_at || a.used_after - b.used_after);
  const sold = statesIn(tenant.events).some((state) => itemOf(state, "overage"));
  for (const [place, row] of records.entries()) {
    if (row.created_at / 1000 <= since) continue;
    const [limit, upTo] = [Number(row.limit_then), records.slice(0, place + 1)];
    if (!limits.includes(limit)) yield `a use was decided by a limit of ${limit}, not one of ${limits}`;

    // The default plan counts only what was used on it. Another plan may count free uses too.
    const alike = upTo.filter((each) => +each.window_start === +row.window_start && each.free === row.free);
    const [kept, most] = [
      alike.filter((each) => !each.refunded_at),
      row.free ? alike : upTo.filter((each) => each.free || alike.includes(each)),
    ];
    if (row.used_after < sum(kept.map(counted)) || row.used_after > sum(most.map(counted)))
      yield `a count of ${row.used_after}, after uses of ${alike.map(counted)}`;

    // A hold keeps what an earlier limit gave it, and a refund hands its allowance to later uses.
    const inherited = !row.idempotency_key || records.some((each) => each.refunded_at);
    const taken = sum(kept.map(fromAllowance));
    if (fromAllowance(row) > 0 && taken > (inherited ? everAllowed : limit)) yield `${taken} used of ${limit}`;
    const paidFor = fromAllowance(row) < counted(row);
    if (
      paidFor &&
      tables.usage_holds.length === 0 &&
      !inherited &&
      sum(most.map(counted)) - counted(row) + fromAllowance(row) < limit
    )
      yield `a use was paid for with ${taken} used of ${limit}`;
    if (row.payment?.short && (row.idempotency_key || (!troubled(seen) && billsWithoutCap(seen))))
      yield "units were counted, and paid for by nothing";
    if (row.billed > 0 && !sold) yield "overage on a subscription that has none";
  }
  for (const { quantity, refusal } of tenant.uses.slice(tenant.checks.at(-1)?.uses)) {
    const { limit, remaining } = refusal?.details ?? {};
    if (limit !== undefined && (!limits.includes(limit) || quantity <= remaining))
      yield `${quantity} refused with ${remaining} left of ${limit}, which may be ${limits}`;
  }
}

export function* nothingFreeRefilledAnAllowance({ tables }) {
  const kept = tables.usage_records.filter((row) => row.free && !row.refunded_at && counted(row) > 0);
  const starts = [...new Set(kept.map((row) => row.window_start / 1000))].sort((a, b) => a - b);
  for (const [place, start] of starts.slice(1).entries())
    if (start - starts[place] < 28 * DAY) yield `free months began ${(start - starts[place]) / DAY} days apart`;
}

/** Losing seats removes nobody, so this binds only after an invitation, and to the most seats held since the last check. */
export function* noSeatCapWasPassed({ tenant, tables, now }) {
  const since = tenant.checks.at(-1);
  const invited = tenant.steps.some(
    (step) => step.began > (since?.at ?? 0) && step.action === "invite" && step.outcomes.includes("done"),
  );
  if (!invited || tenant.payer || tables.grants.length > 0) return;
  const states =
    since?.state.includes("paid time") || fellBehind(tenant, tenant.checks.at(-1))
      ? [undefined, ...statesIn(tenant.events)]
      : statesSinceCheck(tenant);
  const seatsIn = (state) => (state ? planItem(state).quantity : 0);
  const cap = Math.max(...states.map((state) => Math.max(seatsIn(state), state?.status === "active" ? 0 : FREE_SEATS)));
  const taken = tables.invitations.filter((row) => row.expires_at / 1000 > now).length;
  if (taken > cap) yield `${taken} seats taken of ${cap}`;
}
