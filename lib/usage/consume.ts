import { and, eq, inArray, sql } from "drizzle-orm";
import { db, lock, withTenant } from "@/db/client";
import { usageCounters, usageRecords } from "@/db/schema/usage";
import { readSnapshot, type Snapshot } from "../access/snapshot";
import { AppError, isAppError } from "../errors";
import type { Account } from "../tenants/accounts";
import { admit, type UsageRecord, type Use } from "./admit";

import { addToOutbox } from "./overage";
import { announceThresholds } from "./thresholds";

export type Outcome = UsageRecord | AppError;

/** Whoever changes an account's counters holds this lock, so checking and counting are one step. */
export function withUsageLock<T>(account: Account, work: (snapshot: Snapshot) => Promise<T>): Promise<T> {
  return withTenant(account.tenantId, async () => {
    await lock(`usage:${account.id}`);
    return work(await readSnapshot(account));
  });
}

async function earlierRecords(account: Account, uses: Use[]): Promise<Map<string | null, UsageRecord>> {
  const keys = uses.flatMap((use) => use.idempotencyKey ?? []);
  if (keys.length === 0) return new Map();
  const rows = await db()
    .select()
    .from(usageRecords)
    .where(and(eq(usageRecords.accountId, account.id), inArray(usageRecords.idempotencyKey, keys)));
  return new Map(rows.map((row) => [row.idempotencyKey, row]));
}

async function store({ account, counters }: Snapshot, records: UsageRecord[]): Promise<void> {
  if (records.length === 0) return;
  const changed = counters.filter(({ meter }) => records.some((record) => record.meter === meter));
  await db().insert(usageRecords).values(records);
  await db()
    .insert(usageCounters)
    .values(changed.map((counter) => ({ ...counter, tenantId: account.tenantId, accountId: account.id })))
    .onConflictDoUpdate({
      target: [usageCounters.accountId, usageCounters.meter],
      set: { used: sql`excluded.used`, windowStart: sql`excluded.window_start` },
    });
  await addToOutbox(
    account,
    records.map(({ meter, billed, createdAt }) => ({ meter, quantity: billed, occurredAt: createdAt })),
  );
  await announceThresholds(account, records);
}

/** Decides each use in order, and stores the admitted ones together. A refused use leaves no trace. */
export function consumeMany(account: Account, uses: Use[]): Promise<Outcome[]> {
  return withUsageLock(account, async (snapshot) => {
    const byKey = await earlierRecords(account, uses);
    const admitted: UsageRecord[] = [];
    const outcomes = uses.map((use): Outcome => {
      const earlier = use.idempotencyKey === undefined ? undefined : byKey.get(use.idempotencyKey);
      if (earlier) {
        const same = earlier.meter === use.meter && earlier.quantity === use.quantity;
        if (!same) return new AppError("idempotency_conflict");
        // Answering as before would let the work be done again without being counted.
        return earlier.refundedAt ? new AppError("already_refunded") : earlier;
      }
      const outcome = admit(use, snapshot);
      if (isAppError(outcome)) return outcome;
      admitted.push(outcome);
      byKey.set(outcome.idempotencyKey, outcome);
      return outcome;
    });
    await store(snapshot, admitted);
    return outcomes;
  });
}

/** Counts a use of a meter, or throws an `AppError` such as `quota_exceeded` and counts nothing. */
export async function consume(
  account: Account,
  meter: string,
  { quantity = 1, idempotencyKey }: Partial<Omit<Use, "meter">> = {},
): Promise<UsageRecord> {
  const [outcome] = await consumeMany(account, [{ meter, quantity, idempotencyKey }]);
  if (!outcome || isAppError(outcome)) throw outcome;
  return outcome;
}
