import { index, integer, pgTable, text, unique, uuid } from "drizzle-orm/pg-core";
import { instant, tenantPolicy } from "./columns";

export const webhookEndpoints = pgTable("webhook_endpoints", {
  id: uuid().primaryKey().defaultRandom(),
  url: text().notNull(),
  secret: text().notNull(),
  types: text().array().notNull(),
  createdAt: instant().notNull().defaultNow(),
});

export const webhookDeliveries = pgTable(
  "webhook_deliveries",
  {
    id: uuid().primaryKey().defaultRandom(),
    endpointId: uuid()
      .notNull()
      .references(() => webhookEndpoints.id, { onDelete: "cascade" }),
    tenantId: text().notNull(),
    /** Names the cause, so that each is delivered to an endpoint once. */
    cause: text().notNull(),
    type: text().notNull(),
    body: text().notNull(),
    attempts: integer().notNull().default(0),
    lastError: text(),
    createdAt: instant().notNull().defaultNow(),
    deliveredAt: instant(),
  },
  (table) => [unique().on(table.endpointId, table.cause), index().on(table.createdAt), tenantPolicy()],
);
