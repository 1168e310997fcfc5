import { type SQL, sql } from "drizzle-orm";
import { bigint, type PgPolicy, pgPolicy, text, timestamp } from "drizzle-orm/pg-core";

/** `none` is for billing that is disabled: nothing is ever stored under it. */
export type Mode = "live" | "test" | "sandbox" | "none";

// Column builders keep their inferred types: Drizzle derives each row type from them.
export const instant = () => timestamp({ withTimezone: true, precision: 3 });
export const wholeNumber = () => bigint({ mode: "number" });
export const mode = () => text().$type<Mode>().notNull();

export const currentTenant: SQL = sql`current_setting('tollgate.tenant', true)`;

export function tenantPolicy(rule: SQL = sql`tenant_id = ${currentTenant}`): PgPolicy {
  return pgPolicy("own_tenant", { using: rule });
}
