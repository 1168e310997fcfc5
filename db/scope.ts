import { AsyncLocalStorage } from "node:async_hooks";
import { PgDatabase, PgDialect } from "drizzle-orm/pg-core";
import { type PostgresJsQueryResultHKT, PostgresJsSession } from "drizzle-orm/postgres-js";
import type postgres from "postgres";
import { singleton } from "@/lib/base/singleton";
import type { PoolName } from "./pools";

export type Database = PgDatabase<PostgresJsQueryResultHKT>;
export type Client = Pick<postgres.Sql, "unsafe">;
export type Statement = postgres.PendingQuery<(postgres.Row & Iterable<postgres.Row>)[]>;
/** `tenantId` is whose role the connection will have once all that was sent has run. */
export type Transaction = {
  client: Client;
  pool: PoolName;
  tenantId: string | null;
  locks: Set<string>;
  committed?: (() => void)[];
  /** While it is set, statements wait here to be sent together. */
  gathered?: Statement[];
};
/** A part of a transaction that acts for one tenant, or with null for the system. */
export type Scope = { transaction: Transaction; tenantId: string | null; client: Client; db: Database };

/** The role that row-level security binds. The role that connects owns the tables and is exempt. */
const TENANT_ROLE = "tollgate_tenant";
const ASSUME = "select set_config('role', $1, true), set_config('tollgate.tenant', $2, true)";

const dialect = new PgDialect({ casing: "snake_case" });

export const scopes: AsyncLocalStorage<Scope> = singleton("database-scope", () => new AsyncLocalStorage());

export function databaseOn(client: Client): Database {
  return new PgDatabase(dialect, new PostgresJsSession(client as postgres.Sql, dialect, undefined), undefined);
}

/**
 * Each statement carries the role of the scope that made it: where the connection has another, the switch is sent
 * just ahead of it. Scopes of one transaction may therefore run side by side.
 */
export function scopeOf(transaction: Transaction, tenantId: string | null): Scope {
  const unsafe = (...statement: Parameters<Client["unsafe"]>): unknown => {
    if (transaction.tenantId !== tenantId) {
      transaction.tenantId = tenantId;
      const role = [tenantId === null ? "none" : TENANT_ROLE, tenantId ?? ""];
      // If this fails the transaction is aborted, and so the statement fails too.
      transaction.client.unsafe(ASSUME, role, { prepare: true }).catch(() => undefined);
    }
    const query = transaction.client.unsafe(...statement);
    if (!transaction.gathered) return query.execute();
    transaction.gathered.push(query);
    return query;
  };
  const client = { unsafe } as Client;
  return { transaction, tenantId, client, db: databaseOn(client) };
}
