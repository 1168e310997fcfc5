import { bigint, index, pgTable, text, uuid } from "drizzle-orm/pg-core";
import { instant, mode, tenantPolicy, wholeNumber } from "./columns";

/** Each change of an account's recurring revenue, by the year so that it stays whole. It outlives its tenant. */
export const revenueChanges = pgTable(
  "revenue_changes",
  {
    id: bigint({ mode: "number" }).primaryKey().generatedAlwaysAsIdentity(),
    mode: mode(),
    tenantId: text().notNull(),
    accountId: uuid().notNull(),
    currency: text().notNull(),
    before: wholeNumber().notNull(),
    after: wholeNumber().notNull(),
    /** The month in UTC, as 2027-03. */
    month: text().notNull(),
    at: instant().notNull(),
  },
  (table) => [index().on(table.accountId), tenantPolicy()],
);
