import { drizzle } from "drizzle-orm/postgres-js";
import type postgres from "postgres";
import { codeOf } from "@/lib/base/log";
import { forget, singleton } from "@/lib/base/singleton";
import { openPool } from "./address";

/** `stripe` is for transactions that call Stripe, and `gate` for all else, so that nothing else waits for Stripe. */
export type PoolName = "gate" | "stripe";

const gateSize = (): number => Number(process.env.DATABASE_POOL_SIZE || 10);

/** How many pieces of work may call Stripe at once: this many for people, and as many again for jobs. */
export function stripeWidth(): number {
  return Math.max(2, Math.ceil(gateSize() / 2));
}

/** How many transactions may hold the gate's connections at once. The rest are left for checks and uses. */
export function transactionWidth(): number {
  return Math.ceil(gateSize() * 0.6);
}

export const CONNECTION_WAIT_SECONDS = 10;

// In seconds. The driver keeps these, because a pooler would refuse them as settings of the session.
const LIMITS = {
  gate: () => ({ max: gateSize(), queue_timeout: CONNECTION_WAIT_SECONDS, query_timeout: 14 }),
  stripe: () => ({
    max: 2 * stripeWidth(),
    queue_timeout: CONNECTION_WAIT_SECONDS,
    query_timeout: 120,
    idle_timeout: 60,
  }),
};

export function pool(name: PoolName): postgres.Sql {
  return singleton(`pool:${name}`, () => {
    const url = process.env.DATABASE_URL;
    if (!url) throw new Error("DATABASE_URL is not set.");
    // Drizzle sets the client up to pass dates and JSON through as text.
    return drizzle(openPool(url, LIMITS[name]())).$client;
  });
}

/** A statement, a lock or the wait for a connection ran out of time. */
export function isTimeout(error: unknown): boolean {
  const timedOut = ["QUERY_TIMEOUT", "QUEUE_TIMEOUT", "55P03"].includes(codeOf(error) ?? "");
  return timedOut || (error instanceof Error && isTimeout(error.cause));
}

/** A row was written for a tenant that another request had just deleted. */
export function isForDeletedTenant(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const key = codeOf(error) === "23503" && "constraint_name" in error ? String(error.constraint_name) : "";
  return /_(tenants|billing_accounts)_id_fk$/.test(key) || isForDeletedTenant(error.cause);
}

export async function closeDatabase(): Promise<void> {
  await Promise.all(["gate", "stripe"].map((name) => forget<postgres.Sql>(`pool:${name}`)?.end({ timeout: 5 })));
}
