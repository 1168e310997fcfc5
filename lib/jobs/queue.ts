import { sql } from "drizzle-orm";
import { type ConstructorOptions, fromDrizzle, PgBoss } from "pg-boss";
import { asSystem, db } from "@/db/client";
import { config } from "../config";
import { logError } from "../log";
import { forget, singleton } from "../singleton";
import type { Realignment } from "../sync/realignment";
import type { Account } from "../tenants/accounts";

/** What each job is given. Jobs carry ids only, and read the rest when they run. */
export type Jobs = {
  "settle-events": { subject: string };
  "send-details": { tenantId: string };
  "send-mail": { mailId: string };
  "take-new-card": { account: Account; methodId: string };
  "end-overdue": { account: Account };
  "realign-planned-change": { account: Account; realignment: Realignment };
  "review-account": { account: Account };
  "report-usage": { account: Account };
  "deliver-webhook": { deliveryId: string };
  sweep: Record<string, never>;
  tidy: Record<string, never>;
  "catch-up": Record<string, never>;
  reconcile: Record<string, never>;
  "stop-billing": { account: Account };
};
export type JobName = keyof Jobs;

export const DEAD_LETTERS = "dead-letters";

/** `short` keeps one waiting job per key, which is how a burst comes to share one piece of work. */
const POLICIES: Record<JobName, "short" | "standard" | "exclusive"> = {
  "settle-events": "short",
  "send-details": "standard",
  "send-mail": "standard",
  "take-new-card": "standard",
  "end-overdue": "short",
  "realign-planned-change": "standard",
  "review-account": "short",
  "report-usage": "short",
  "deliver-webhook": "standard",
  sweep: "short",
  tidy: "short",
  "catch-up": "exclusive",
  reconcile: "exclusive",
  "stop-billing": "standard",
};

export async function openBoss(options: ConstructorOptions): Promise<PgBoss> {
  const quiet = { supervise: false, schedule: false, migrate: false, registerInstance: false, max: 2 };
  const boss = new PgBoss({ connectionString: process.env.DATABASE_URL, ...quiet, ...options });
  boss.on("error", (error) => logError("The job queue reported an error.", error));
  try {
    return await boss.start();
  } catch (error) {
    await boss.stop({ graceful: false });
    throw error;
  }
}

export async function migrateQueues(): Promise<void> {
  const boss = await openBoss({ migrate: true });
  try {
    const retries = { retryDelay: 1, retryBackoff: true, retryDelayMax: 3600, heartbeatSeconds: 10, notify: true };
    await boss.createQueue(DEAD_LETTERS, { ...retries, retryLimit: 100 });
    for (const [name, policy] of Object.entries(POLICIES)) {
      // A sweep of a large account takes hours. The heartbeat, not this, is what notices a dead worker.
      const long = policy === "exclusive" ? { expireInSeconds: 23 * 3600 } : {};
      await boss.createQueue(name, {
        ...retries,
        ...long,
        policy,
        deadLetter: DEAD_LETTERS,
        deleteAfterSeconds: 7 * 86_400,
      });
    }
  } finally {
    await boss.stop({ graceful: false });
  }
}

function sender(): Promise<PgBoss> {
  return singleton("job-sender", () =>
    openBoss({}).catch((error: unknown) => {
      forget("job-sender");
      throw error;
    }),
  );
}

/** Inside a transaction, the job exists only if that transaction commits. */
export async function enqueue<Name extends JobName>(name: Name, data: Jobs[Name], key?: string): Promise<void> {
  const boss = await sender();
  const options = { singletonKey: key, retryLimit: config().JOB_RETRY_LIMIT };
  await asSystem(() => boss.send(name, data, { ...options, db: fromDrizzle(db(), sql) }));
}

export async function enqueueEach<Name extends JobName>(
  name: Name,
  jobs: { data: Jobs[Name]; key: string }[],
): Promise<void> {
  if (jobs.length === 0) return;
  const retryLimit = config().JOB_RETRY_LIMIT;
  await (await sender()).insert(
    name,
    jobs.map(({ data, key }) => ({ data, singletonKey: key, retryLimit })),
  );
}

export async function retryJob(name: string, id: string): Promise<void> {
  await (await sender()).retry(name, id, { db: fromDrizzle(db(), sql) });
}

export async function closeQueue(): Promise<void> {
  const boss = await forget<Promise<PgBoss>>("job-sender")?.catch(() => undefined);
  await boss?.stop({ graceful: false });
}
