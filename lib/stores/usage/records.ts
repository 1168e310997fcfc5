import { inArray } from "drizzle-orm";
import { db } from "@/db/client";
import { usageRecords } from "@/db/schema/usage";
import { byIndex, prepared } from "@/db/statements";
import type { Account, AccountKey, Counter } from "@/lib/rules/access/types";
import type { UsageRecord } from "@/lib/rules/usage/record";
import { ACCOUNTS_BY_KEY } from "@/lib/stores/access/snapshot";

/** The records already stored under these idempotency keys. */
export async function earlierRecords(keyed: (AccountKey & { key: string })[]): Promise<UsageRecord[]> {
  if (keyed.length === 0) return [];
  // Asked for in order, so that on an empty table the account's other index does not look as good.
  const found = await byIndex<{ id: string }>(
    `select r.id from ${ACCOUNTS_BY_KEY}
    join lateral (
      select id, idempotency_key from usage_records where account_id = a.id and idempotency_key >= o.key
      order by idempotency_key limit 1
    ) r on r.idempotency_key = o.key`,
    JSON.stringify(keyed),
  );
  if (found.length === 0) return [];
  return db()
    .select()
    .from(usageRecords)
    .where(
      inArray(
        usageRecords.id,
        found.map(({ id }) => id),
      ),
    );
}

const instant = (place: number): string => `to_timestamp((r->>${place})::float8 / 1000)`;

/** Stores new records, and the counters as they then stand, in one statement. */
export function storeUsage(records: UsageRecord[], counters: [Account, Counter][]): Promise<unknown> {
  const recordRows = records.map((r) => [
    r.id,
    r.tenantId,
    r.accountId,
    r.meter,
    r.quantity,
    r.billed,
    r.idempotencyKey,
    r.windowStart.getTime(),
    r.usedAfter,
    r.limitThen,
    r.resetAt?.getTime(),
    r.createdAt.getTime(),
    r.free,
    r.occurredAt?.getTime(),
    r.metadata,
    r.payment,
  ]);
  const counterRows = counters.map(([{ id, tenantId }, { storedAs, windowStart, used, credited = 0, free }]) => [
    tenantId,
    id,
    storedAs,
    windowStart.getTime(),
    used,
    free?.windowStart.getTime(),
    free?.used,
    credited,
    free?.credited ?? 0,
  ]);
  return prepared(
    `with recorded as (
      insert into usage_records (id, tenant_id, account_id, meter, quantity, billed, idempotency_key,
        window_start, used_after, limit_then, reset_at, created_at, free, occurred_at, metadata, payment)
      select (r->>0)::uuid, r->>1, (r->>2)::uuid, r->>3, (r->>4)::bigint, (r->>5)::bigint, r->>6,
        ${instant(7)}, (r->>8)::bigint, (r->>9)::bigint, ${instant(10)}, ${instant(11)}, (r->>12)::boolean,
        ${instant(13)}, nullif(r->14, 'null'), nullif(r->15, 'null')
      from jsonb_array_elements($1::jsonb) r
    )
    insert into usage_counters (tenant_id, account_id, meter, window_start, used, free_start, free_used, credited, free_credited)
    select r->>0, (r->>1)::uuid, r->>2, ${instant(3)}, (r->>4)::bigint, ${instant(5)}, (r->>6)::bigint,
      (r->>7)::bigint, (r->>8)::bigint
    from jsonb_array_elements($2::jsonb) r
    on conflict (account_id, meter) do update set used = excluded.used, window_start = excluded.window_start,
      free_used = excluded.free_used, free_start = excluded.free_start,
      credited = excluded.credited, free_credited = excluded.free_credited`,
    JSON.stringify(recordRows),
    JSON.stringify(counterRows),
  );
}
