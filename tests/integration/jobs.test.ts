import { expect, onTestFinished, test } from "vitest";
import { migrate } from "@/cli/database";
import { enqueue } from "@/lib/jobs/queue";
import { behindPooler, behindTls } from "../support/database-fronts";
import { configure, useWorld } from "../support/world";

const world = useWorld();

function migrateAt(url) {
  const { DATABASE_URL } = process.env;
  configure({ DATABASE_URL: url });
  return migrate().finally(() => configure({ DATABASE_URL }));
}

test("sslmode means to the job queue what it means to psql", async () => {
  const hosted = await behindTls(process.env.DATABASE_URL);
  await expect(migrateAt(`${hosted}?sslmode=require`)).resolves.toBeUndefined();
  await expect(migrateAt(`${hosted}?sslmode=verify-full`)).rejects.toThrow(/self.signed/i);
});

test("migrating through a pooler leaves no lock for the next start to wait on", async () => {
  await migrateAt(await behindPooler(process.env.DATABASE_URL));
  const [{ free }] = await world.sql`select pg_try_advisory_xact_lock(hashtextextended('tollgate:migrate', 0)) as free`;
  expect(free).toBe(true);
});

test("migrating brings the options of a queue that exists up to date", async () => {
  await world.sql`update pgboss.queue set retry_delay_max = 1 where name = 'send-mail'`;
  await migrate();
  expect(await world.sql`select retry_delay_max from pgboss.queue where name = 'send-mail'`).toEqual([
    { retry_delay_max: 3600 },
  ]);
});

test("a nightly reconciliation that fell due with no worker up runs once when one starts", async () => {
  await world.worker.stop();
  await world.sql`delete from pgboss.job where name = 'reconcile'`;
  await world.sql`update pgboss.version set cron_on = now() - interval '3 days'`;
  await world.sql`update pgboss.schedule set created_on = now() - interval '4 days', sent_on = now() - interval '3 days'`;
  await world.startWorker();
  await expect
    .poll(() => world.sql`select state from pgboss.job where name = 'reconcile'`)
    .toEqual([{ state: "completed" }]);
});

test("the alert for an account's job that ran out of retries names its tenant", async () => {
  const tenant = await (await world.tenant()).buy();
  configure({ JOB_RETRY_LIMIT: "0" });
  onTestFinished(() => configure({ JOB_RETRY_LIMIT: "" }));
  world.sandbox.addFault({ path: /^\/v1\/subscriptions/, kind: "server_error", times: Infinity });
  await enqueue("stop-billing", { account: (await world.payer(tenant)).account });
  await world.settle();
  expect(await world.alerts(tenant)).toMatchObject([{ kind: "dead_letter", data: { job: "stop-billing" } }]);
});
