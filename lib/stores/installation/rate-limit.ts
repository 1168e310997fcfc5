import { lt, sql } from "drizzle-orm";
import { asSystem, db } from "@/db/client";
import { rateLimits } from "@/db/schema/system";
import { config } from "@/lib/base/config";
import { AppError } from "@/lib/base/errors";
import { singleton } from "@/lib/base/singleton";
import { hashToken } from "@/lib/base/tokens";

const HOUR = 3600;
const LIMITS = {
  sign_in_mail: { count: 5, seconds: 15 * 60 },
  all_sign_in_mail: { count: 1000, seconds: HOUR },
  invitations: { count: 500, seconds: 24 * HOUR },
  new_tenants: { count: 20, seconds: 24 * HOUR },
  exports: { count: 60, seconds: HOUR },
  pdfs: { count: 60, seconds: 60 },
  page_calls: { count: 30, seconds: 60 },
  billing_calls: { count: 600, seconds: 60 },
};

/** Counts across all processes, by the wall clock. In a transaction, work that is rolled back is not counted. */
export async function limitRate(name: keyof typeof LIMITS, subject: string, cost = 1): Promise<void> {
  const { count, seconds } = LIMITS[name];
  const time = new Date();
  const endsAt = new Date(+time + seconds * 1000);
  const over = sql`rate_limits.ends_at <= ${time.toISOString()}`;
  const [row] = await asSystem(() =>
    db()
      .insert(rateLimits)
      .values({ key: `${name}:${hashToken(subject)}`, count: cost, endsAt })
      .onConflictDoUpdate({
        target: rateLimits.key,
        set: {
          count: sql`case when ${over} then 0 else rate_limits.count end + excluded.count`,
          endsAt: sql`case when ${over} then excluded.ends_at else rate_limits.ends_at end`,
        },
      })
      .returning(),
  );
  if (row && row.count > count) {
    throw new AppError("rate_limited", {
      limit: count,
      per_seconds: seconds,
      retry_after: Math.ceil((+row.endsAt - +time) / 1000),
    });
  }
}

const calls = singleton("api-calls", () => ({ second: 0, byKey: new Map<string, number>() }));

/** How many more calls the key with this hash may make in this second. */
export function apiCallsLeft(hash: string): number {
  const second = Math.floor(Date.now() / 1000);
  if (second !== calls.second) Object.assign(calls, { second, byKey: new Map() });
  return config().API_RATE_LIMIT - (calls.byKey.get(hash) ?? 0);
}

/** Counted in each process, not in Postgres: this limit is there to spare the database. */
export function limitApiRate(hash: string): void {
  const [left, limit] = [apiCallsLeft(hash), config().API_RATE_LIMIT];
  calls.byKey.set(hash, limit - left + 1);
  if (left <= 0) throw new AppError("rate_limited", { limit, per_seconds: 1, retry_after: 1 });
}

export async function pruneRateLimits(): Promise<void> {
  await db().delete(rateLimits).where(lt(rateLimits.endsAt, new Date()));
}
