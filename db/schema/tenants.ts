import { sql } from "drizzle-orm";
import { index, pgTable, text, unique, uniqueIndex, uuid } from "drizzle-orm/pg-core";
import { users } from "./auth";
import { currentTenant, instant, tenantPolicy } from "./columns";

export type Role = "owner" | "admin" | "billing" | "member";

export const tenants = pgTable(
  "tenants",
  {
    id: text().primaryKey(),
    slug: text().notNull().unique(),
    name: text().notNull(),
    domain: text().unique(),
    billingEmail: text(),
    locale: text(),
    timeZone: text().notNull().default("UTC"),
    createdAt: instant().notNull(),
  },
  (table) => [
    index().on(table.createdAt, table.id),
    index().on(table.name, table.id),
    tenantPolicy(sql`id = ${currentTenant}`),
  ],
);

export const tenantId = () =>
  text()
    .notNull()
    .references(() => tenants.id, { onDelete: "cascade" });

export const members = pgTable(
  "members",
  {
    id: uuid().primaryKey().defaultRandom(),
    tenantId: tenantId(),
    userId: uuid()
      .notNull()
      .references(() => users.id),
    role: text().$type<Role>().notNull(),
    status: text().$type<"active" | "disabled">().notNull().default("active"),
    createdAt: instant().notNull(),
  },
  (table) => [unique().on(table.tenantId, table.userId), index().on(table.userId), tenantPolicy()],
);

/** Pending invitations only: accepting or revoking one deletes it, and the ledger keeps the history. */
export const invitations = pgTable(
  "invitations",
  {
    id: uuid().primaryKey().defaultRandom(),
    tenantId: tenantId(),
    email: text().notNull(),
    role: text().$type<Role>().notNull(),
    createdAt: instant().notNull(),
    expiresAt: instant().notNull(),
  },
  (table) => [uniqueIndex().on(table.tenantId, table.email), index().on(table.email), tenantPolicy()],
);
