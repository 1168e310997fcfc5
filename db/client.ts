import { busy } from "@/lib/base/errors";
import { inLine } from "@/lib/base/lines";
import { untilUnlocked } from "./locks";
import { CONNECTION_WAIT_SECONDS, type PoolName, pool, transactionWidth } from "./pools";
import { type Database, databaseOn, type Scope, scopeOf, scopes } from "./scope";

export const SET_LOCALLY = "select set_config($1, $2, true)";
export const LIMIT = {
  // A row may be locked by a transaction that is calling Stripe.
  gate: ["lock_timeout", "200ms"],
  // Longer than any call with its retries. It ends the locks of a process that has frozen.
  stripe: ["idle_in_transaction_session_timeout", "180s"],
};

const pooled = databaseOn({
  get unsafe() {
    return pool("gate").unsafe;
  },
});

/**
 * The open transaction, or the gate's pool when there is none. Code inside a transaction therefore never waits for a
 * second connection, and cannot step outside its tenant by accident.
 */
export function db(): Database {
  return scopes.getStore()?.db ?? pooled;
}

/** Which pool the open transaction is on, if there is one. */
export function openOn(): PoolName | null {
  return scopes.getStore()?.transaction.pool ?? null;
}

function within<T>(scope: Scope, work: () => Promise<T>): Promise<T> {
  return scopes.run(scope, async () => await work());
}

export async function begin<T>(name: PoolName, work: () => Promise<T>): Promise<T> {
  const committed: (() => void)[] = [];
  // In an object, because the driver would take a list for more queries to await.
  const { result } = await pool(name).begin(async (client) => {
    // Sent along with the work's first statement, which fails too if this does.
    client.unsafe(SET_LOCALLY, LIMIT[name], { prepare: true }).catch(() => undefined);
    return {
      result: await within(scopeOf({ client, pool: name, tenantId: null, locks: new Set(), committed }, null), work),
    };
  });
  for (const tell of committed) tell();
  return result;
}

/** For a log line or a measurement, which must not speak of work that was rolled back. */
export function afterCommit(tell: () => void): void {
  const waiting = scopes.getStore()?.transaction.committed;
  if (waiting) waiting.push(tell);
  else tell();
}

/** A burst of transactions waits here, because in the pool's queue every check would wait behind it. */
function beginInTurn<T>(work: () => Promise<T>): Promise<T> {
  const until = Date.now() + CONNECTION_WAIT_SECONDS * 1000;
  const refusal = (): Error | null => (Date.now() < until ? null : busy());
  return inLine({ name: "gate:transactions", width: transactionWidth(), refusal }, () => begin("gate", work));
}

/** Runs the work in a transaction, joining the open one if there is one. It runs again if it finds a lock taken. */
export function transaction<T>(work: () => Promise<T>): Promise<T> {
  return openOn() ? work() : untilUnlocked(() => beginInTurn(work));
}

/** Runs the work in a transaction in which Postgres shows and accepts only this tenant's rows. */
export function withTenant<T>(tenantId: string, work: () => Promise<T>): Promise<T> {
  const scope = scopes.getStore();
  if (!scope) return transaction(() => withTenant(tenantId, work));
  if (scope.tenantId === tenantId) return work();
  if (scope.tenantId !== null) throw new Error("A transaction cannot move from one tenant to another.");
  return within(scopeOf(scope.transaction, tenantId), work);
}

/** Steps out of the tenant role, for a table that no tenant owns. */
export function asSystem<T>(work: () => Promise<T>): Promise<T> {
  const scope = scopes.getStore();
  return scope && scope.tenantId !== null ? within(scopeOf(scope.transaction, null), work) : work();
}

export function outsideTransaction<T>(work: () => T): T {
  return scopes.exit(work);
}
