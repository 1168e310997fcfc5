import { sql } from "drizzle-orm";
import { boolean, integer, jsonb, pgTable, primaryKey, text, unique } from "drizzle-orm/pg-core";
import { currentTenant, mode, tenantPolicy } from "./columns";
import { tenants } from "./tenants";

/** Every Stripe price that has stood for a catalog price. Replaced ones stay, for those who still pay them. */
export const prices = pgTable(
  "prices",
  {
    mode: mode(),
    id: text().notNull(),
    key: text().notNull(),
    productId: text(),
    /** Whether a new purchase of `key` uses this price. */
    offered: boolean().notNull(),
    /** Minor units by currency. */
    amounts: jsonb().$type<Record<string, number>>().notNull(),
    /** Set on a price that one tenant has to itself. */
    tenantId: text().references(() => tenants.id, { onDelete: "cascade" }),
  },
  (table) => [
    unique().on(table.mode, table.id, table.tenantId).nullsNotDistinct(),
    tenantPolicy(sql`tenant_id is null or tenant_id = ${currentTenant}`),
  ],
);

/** A plan that a product's metadata defines. `entry` has the form of a plan in the catalog file. */
export type StripePlan = { key: string; entry: Record<string, unknown>; priceIds: Record<string, string> };

export const products = pgTable(
  "products",
  {
    mode: mode(),
    id: text().notNull(),
    /** Oldest first. */
    place: integer().notNull(),
    name: text().notNull(),
    description: text(),
    features: text().array().notNull(),
    plan: jsonb().$type<StripePlan>(),
  },
  (table) => [primaryKey({ columns: [table.mode, table.id] })],
);
