import { and, desc, eq, ilike, inArray, ne, sql } from "drizzle-orm";
import { db, transaction } from "@/db/client";
import { type EventStatus, events } from "@/db/schema/events";
import { mails } from "@/db/schema/mail";
import { meterReports } from "@/db/schema/metering";
import { webhookDeliveries } from "@/db/schema/outgoing";
import { alerts } from "@/db/schema/system";
import { config } from "../config";
import type { Query } from "../http/page";
import { enqueue, retryJob } from "../jobs/queue";
import { DEAD_LETTERS } from "../jobs/types";
import { record } from "../ledger/record";
import { type Paged, paged } from "../paging";
import { queueStrandedReports } from "../usage/report";

export type StoredEvent = typeof events.$inferSelect;
export type TroubledJob = {
  id: string;
  name: string;
  state: string;
  attempts: number;
  data: object;
  error: string | null;
};
export type FailedReport = {
  batchId: string | null;
  tenantId: string;
  meter: string;
  error: string | null;
  quantity: number;
};
export type StoredAlert = typeof alerts.$inferSelect;
export type StoredMail = typeof mails.$inferSelect;
export type Delivery = typeof webhookDeliveries.$inferSelect;

const PAGE_SIZE = 25;

export async function listEvents({ status, type }: Query, page: number): Promise<Paged<StoredEvent>> {
  const rows = await db()
    .select()
    .from(events)
    .where(
      and(
        eq(events.mode, config().mode),
        status ? eq(events.status, status as EventStatus) : undefined,
        type
          ? sql`(${ilike(events.type, `%${type.trim()}%`)} or ${type.trim()} in (id, split_part(subject, ':', 2)))`
          : undefined,
      ),
    )
    .orderBy(desc(events.receivedAt), events.id)
    .limit(PAGE_SIZE + 1)
    .offset((page - 1) * PAGE_SIZE);
  return paged(rows, PAGE_SIZE);
}

/** One event, or with null all that are dead. */
export async function replayEvents(id: string | null): Promise<void> {
  const rows = await transaction(async () => {
    const replayed = await db()
      .update(events)
      .set({ status: "pending", attempts: 0, lastError: null })
      .where(
        and(
          eq(events.mode, config().mode),
          sql`subject is not null`,
          id ? eq(events.id, id) : eq(events.status, "dead"),
        ),
      )
      .returning({ subject: sql<string>`subject` });
    await record({ tenantId: null }, { type: "staff.events_replayed", data: { event: id, count: replayed.length } });
    return replayed;
  });
  for (const subject of new Set(rows.map((row) => row.subject))) await enqueue("settle-events", { subject }, subject);
}

/** Those that have failed for good, and those waiting for another try. */
export async function troubledJobs(limit = 50): Promise<TroubledJob[]> {
  const rows = await db().execute<TroubledJob>(sql`
    select id, name, state, retry_count + 1 as attempts, data, output->>'error' as error from pgboss.job
    where state in ('failed', 'retry') and name <> ${DEAD_LETTERS} order by state desc, created_on desc limit ${limit}`);
  return [...rows];
}

/** One job, or with null all that have failed. A later run has made a failed reconciliation needless. */
export function replayJobs(id: string | null): Promise<void> {
  return transaction(async () => {
    const failed = (await troubledJobs(10_000)).filter((job) => job.state === "failed" && (id ?? job.id) === job.id);
    for (const job of failed.filter(({ name }) => name !== "reconcile" && name !== "catch-up"))
      await retryJob(job.name, job.id);
    await record({ tenantId: null }, { type: "staff.jobs_replayed", data: { job: id, count: failed.length } });
  });
}

const failedReport = (): ReturnType<typeof and> =>
  and(eq(meterReports.mode, config().mode), ne(meterReports.status, "reported"), eq(meterReports.status, "failed"));

export function failedReports(): Promise<FailedReport[]> {
  const { batchId, tenantId, meter, error } = meterReports;
  return db()
    .select({ batchId, tenantId, meter, error, quantity: sql`sum(quantity)`.mapWith(Number) })
    .from(meterReports)
    .where(failedReport())
    .groupBy(batchId, tenantId, meter, error)
    .limit(50);
}

/** It goes as a new meter event, so Stripe must not have counted the old one. */
export async function resendReport(batchId: string): Promise<void> {
  await transaction(async () => {
    const [row] = await db()
      .update(meterReports)
      .set({ status: "pending", batchId: null, batchAt: null, batchedAt: null, error: null })
      .where(and(failedReport(), inArray(meterReports.batchId, [batchId])))
      .returning();
    if (row) await record(row, { type: "staff.usage_report_resent", data: { meter: row.meter } });
  });
  await queueStrandedReports();
}

export function latestAlerts(tenantId?: string): Promise<StoredAlert[]> {
  return db()
    .select()
    .from(alerts)
    .where(tenantId ? eq(alerts.tenantId, tenantId) : undefined)
    .orderBy(desc(alerts.createdAt))
    .limit(10);
}

export function mailOf(accountId: string): Promise<StoredMail[]> {
  return db().select().from(mails).where(eq(mails.accountId, accountId)).orderBy(desc(mails.createdAt)).limit(15);
}

export function latestDeliveries(): Promise<Delivery[]> {
  return db().select().from(webhookDeliveries).orderBy(desc(webhookDeliveries.createdAt)).limit(20);
}
