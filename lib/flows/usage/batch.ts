import { tryLocks } from "@/db/locks";
import type { Prepared } from "@/db/two-trips";
import { isAppError } from "@/lib/base/errors";
import type { Account, AccountKey, Counter, Snapshot } from "@/lib/rules/access/types";
import { type Sheet, type Step, take } from "@/lib/rules/usage/steps";
import { readSnapshots } from "@/lib/stores/access/snapshot";
import { storeDraws, storeSpending } from "@/lib/stores/spending/balances";
import { findHolds, storeHolds } from "@/lib/stores/spending/holds";
import { addToOutbox } from "@/lib/stores/usage/outbox";
import { earlierRecords, storeUsage } from "@/lib/stores/usage/records";
import { countRefusal } from "@/lib/stores/usage/refusals";
import { alertOnForgone, announceCap, announceLowBalance } from "./spending-notices";
import { announceThresholds } from "./thresholds";

export type AccountSteps = { accountKey: AccountKey; steps: Step[] };
/** `taken` is for an account whose lock another transaction holds. Null is for an unknown account. */
export type Answer = ReturnType<typeof take>[] | "taken" | null;

/** Whoever changes an account's counters, holds, credits or cap holds this lock, so checking and counting are one step. */
export const usageLockOf = ({ tenantId, memberId }: AccountKey): string => `usage:${tenantId}:${memberId ?? ""}`;

function blankSheet(snapshot: Snapshot): Sheet {
  return {
    snapshot,
    keyed: new Map(),
    holds: new Map(),
    settlements: new Map(),
    newRecords: [],
    changedHolds: new Map(),
  };
}

/** A sheet for each account that exists, by its lock's name. */
async function openSheets(requests: AccountSteps[]): Promise<{ taken: string[]; sheets: Map<string, Sheet> }> {
  const accountKeys = new Map(requests.map(({ accountKey }) => [usageLockOf(accountKey), accountKey]));
  const keyed = requests.flatMap(({ accountKey, steps }) =>
    steps.flatMap((step) =>
      "idempotencyKey" in step && step.idempotencyKey !== undefined ? { ...accountKey, key: step.idempotencyKey } : [],
    ),
  );
  // Sent together, and run in this order: the reads begin only once the locks are held.
  const [taken, snapshots, earlier] = await Promise.all([
    tryLocks([...accountKeys.keys()]),
    readSnapshots([...accountKeys.values()]),
    earlierRecords(keyed),
  ]);
  const holdIds = requests.flatMap(({ steps }) =>
    steps.flatMap((step) => ("reserve" in step ? step.reserve : "settle" in step ? step.settle : [])),
  );
  const byId = new Map(
    snapshots.flatMap((snapshot) => (snapshot ? [[snapshot.account.id, blankSheet(snapshot)]] : [])),
  );
  for (const record of earlier) byId.get(record.accountId)?.keyed.set(record.idempotencyKey ?? "", record);
  for (const { hold, use } of await findHolds(holdIds)) {
    byId.get(hold.accountId)?.holds.set(hold.id, hold);
    if (use) byId.get(hold.accountId)?.settlements.set(hold.id, use);
  }
  return { taken, sheets: new Map([...byId.values()].map((sheet) => [usageLockOf(sheet.snapshot.account), sheet])) };
}

function changedCounters({ snapshot, newRecords, changedHolds }: Sheet): [Account, Counter][] {
  const meters = [...newRecords, ...changedHolds.values()].map(({ meter }) => meter);
  return snapshot.counters.filter(({ meter }) => meters.includes(meter)).map((counter) => [snapshot.account, counter]);
}

function storeCounts(sheets: Sheet[]): Promise<unknown> {
  if (sheets.length === 0) return Promise.resolve();
  const records = sheets.flatMap(({ newRecords }) => newRecords);
  return Promise.all([
    storeUsage(records, sheets.flatMap(changedCounters)),
    storeDraws(records.flatMap(({ payment }) => payment?.draws ?? [])),
  ]);
}

async function storeTheRest(sheets: Sheet[]): Promise<void> {
  await storeHolds(sheets.flatMap(({ changedHolds }) => [...changedHolds.values()]));
  for (const { snapshot, newRecords } of sheets) {
    const billed = newRecords.filter((record) => record.billed > 0);
    if (billed.length > 0 && snapshot.spending) {
      await addToOutbox(
        snapshot,
        billed.map(({ meter, billed: quantity, createdAt }) => ({ meter, quantity, occurredAt: createdAt })),
      );
      await storeSpending(snapshot.account, snapshot.spending);
      await announceCap(snapshot);
    }
    if (newRecords.some(({ payment }) => payment?.draws)) await announceLowBalance(snapshot);
    await alertOnForgone(snapshot, newRecords);
    await announceThresholds(snapshot.account, newRecords);
  }
}

/** Decides each step in order, in the open transaction. Its records and counts are stored by `finish`. */
export async function decideSteps(requests: AccountSteps[]): Promise<Prepared<Answer[]>> {
  const { taken, sheets } = await openSheets(requests);
  const answers = requests.map(({ accountKey, steps }): Answer => {
    if (taken.includes(usageLockOf(accountKey))) return "taken";
    const sheet = sheets.get(usageLockOf(accountKey));
    const outcomes = sheet ? steps.map((step) => take(step, sheet)) : null;
    for (const outcome of outcomes ?? [])
      if (isAppError(outcome, "quota_exceeded", "spend_cap_reached"))
        countRefusal(accountKey.tenantId, "meter", String(outcome.details?.meter));
    return outcomes;
  });
  const changed = [...sheets.values()].filter(
    ({ newRecords, changedHolds }) => newRecords.length + changedHolds.size > 0,
  );
  await storeTheRest(changed);
  return { result: answers, finish: () => storeCounts(changed) };
}
