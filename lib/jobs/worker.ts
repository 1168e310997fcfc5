import type { JobResult, JobWithMetadata, PgBoss } from "pg-boss";
import { config } from "../config";
import { isAppError } from "../errors";
import { describeError, log } from "../log";
import { runAs } from "../operation";
import { HANDLERS, handleDeadLetter } from "./handlers";
import { DEAD_LETTERS, enqueue, openBoss } from "./queue";

export type Worker = { stop: () => Promise<void> };
type Job = JobWithMetadata<never>;

function runJob(job: Job, handle: (job: Job) => Promise<void>): Promise<JobResult> {
  return runAs({ type: "job", id: job.name }, async () => {
    try {
      await handle(job);
      return { id: job.id, status: "completed" };
    } catch (error) {
      if (isAppError(error, "tenant_not_found")) return { id: job.id, status: "completed" };
      const output = { error: describeError(error) };
      log.warn({ job: job.name, job_id: job.id, attempt: job.retryCount + 1, ...output }, "A job failed.");
      return { id: job.id, status: "failed", output };
    }
  });
}

async function work(boss: PgBoss, name: string, handle: (job: Job) => Promise<void>): Promise<void> {
  const options = {
    // Two batches at once keep a slow job from holding up its queue, and leave the pool a connection to spare.
    batchSize: Math.max(2, Math.floor((config().DATABASE_POOL_SIZE - 1) / 2)),
    localConcurrency: 2,
    burstWhenBatchFull: true,
    // A notification announces a new job but not a retry that has come due.
    notifyPollingIntervalSeconds: 2,
    includeMetadata: true,
    perJobResults: true,
  } as const;
  await boss.work(name, options, (jobs: Job[]) => Promise.all(jobs.map((job) => runJob(job, handle))));
}

export async function startWorker(): Promise<Worker> {
  const boss = await openBoss({
    supervise: true,
    schedule: true,
    useListenNotify: true,
    superviseIntervalSeconds: 10,
    monitorIntervalSeconds: 10,
    max: 4,
  });
  for (const [name, handle] of Object.entries(HANDLERS)) await work(boss, name, (job) => handle(job.data));
  await work(boss, DEAD_LETTERS, handleDeadLetter);
  await boss.schedule("sweep", "* * * * *");
  await boss.schedule("tidy", "17 * * * *");
  await enqueue("sweep", {});
  return { stop: () => boss.stop({ graceful: true, timeout: 20_000 }) };
}
