import { sql } from "drizzle-orm";
import { index, jsonb, pgTable, text, uuid } from "drizzle-orm/pg-core";
import { instant, tenantPolicy } from "./columns";

export type MailStatus = "queued" | "sent" | "skipped" | "refused";

/** What mail was due, and what became of it. It holds ids only: the words are made when it is sent. */
export const mails = pgTable(
  "mails",
  {
    id: uuid().primaryKey().defaultRandom(),
    /** Names the cause, so that each is mailed once. */
    cause: text().notNull().unique(),
    type: text().notNull(),
    tenantId: text(),
    accountId: uuid(),
    about: jsonb().$type<Record<string, string>>().notNull(),
    status: text().$type<MailStatus>().notNull(),
    createdAt: instant().notNull(),
  },
  (table) => [
    index().on(table.accountId, table.createdAt),
    index("mails_queued").on(table.createdAt).where(sql`status = 'queued'`),
    tenantPolicy(),
  ],
);
