import { PgBoss } from "pg-boss";
import Stripe from "stripe";
import { count } from "./tally";

// Retries wait in real time. This file shortens the waits, and leaves what is retried, and how often, as it is.

Stripe.prototype.getInitialNetworkRetryDelay = () => 0.005;

let workers = [];
let lag = null;
const running = new Set();
const { work, stop } = PgBoss.prototype;
PgBoss.prototype.work = async function (name, options, handle) {
  const id = await work.call(this, name, options, async (jobs) => {
    for (const job of jobs) running.add(job.id);
    await lag?.promise;
    return handle(jobs).finally(() => jobs.map((job) => running.delete(job.id)));
  });
  workers.push({ name, boss: this, id });
  return id;
};
PgBoss.prototype.stop = function (options) {
  workers = workers.filter(({ boss }) => boss !== this);
  return stop.call(this, options);
};

/** No job begins until the workers catch up. */
export function lagWorkers() {
  lag = Promise.withResolvers();
}

export function letWorkersCatchUp() {
  lag?.resolve();
  lag = null;
}

const ABANDONED_MS = 1000;
const lastSeenRunning = new Map();

/** Makes every waiting job due, and fails one that lost its connection as its heartbeat would. Gives how many are left. */
export async function hurryJobs(sql) {
  await sql`update pgboss.job set start_after = now() where state in ('created', 'retry') and start_after > now()`;
  const jobs = await sql`
    select id, name, state, retry_count from pgboss.job where state < 'completed' and left(name, 2) <> '__'`;
  const waiting = new Set(jobs.flatMap((job) => (job.state === "active" ? [] : job.name)));
  for (const { name, boss, id } of workers) if (waiting.has(name)) boss.notifyWorker(id);
  for (const { id, name, retry_count } of jobs.filter(({ state }) => state === "active")) {
    const attempt = `${id}:${retry_count}`;
    if (running.has(id) || !lastSeenRunning.has(attempt)) lastSeenRunning.set(attempt, Date.now());
    if (Date.now() - lastSeenRunning.get(attempt) < ABANDONED_MS) continue;
    count("repairs: abandoned jobs");
    await workers[0].boss.fail(name, id);
  }
  return jobs.length;
}
