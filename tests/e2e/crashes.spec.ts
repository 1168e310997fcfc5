import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "@playwright/test";

import { LIMITS, METER } from "../simulation/terms";
import { startCluster } from "../support/cluster";

let cluster;
test.beforeAll(async () => {
  test.setTimeout(400_000);

  cluster = await startCluster();
});
test.afterEach(() => {
  if (test.info().status !== "passed") console.log(cluster?.output());
});
test.afterAll(() => cluster?.stop());

/** Does the work again and again, until the function that this gives is called. */
function repeat(work, pauseMs) {
  let going = true;
  const done = (async () => {
    for (let turn = 0; going; turn++) await Promise.all([work(turn), sleep(pauseMs)]);
  })();
  return () => {
    going = false;
    return done;
  };
}

test("in the production build, tenants of one name get a slug each", async () => {
  const [first, second] = [await cluster.client.tenant("Twin"), await cluster.client.tenant("Twin")];
  expect([first.slug, second.slug]).toEqual(["twin", expect.stringMatching(/^twin-\w{6}$/)]);
});

test("when each app and worker is killed and Postgres crashes, nothing acknowledged is lost and all recover", async () => {
  test.setTimeout(240_000);
  const { client, sql, acknowledgedEvents } = cluster;
  const tenants = await Promise.all([1, 2, 3].map(async () => (await client.tenant()).buy("business_monthly", 1)));
  for (const tenant of tenants) await tenant.sync();
  const subscriptions = await Promise.all(tenants.map((tenant) => tenant.subscription()));

  const uses = new Map(tenants.map((tenant) => [tenant, []]));
  let retries = 0;
  async function use(tenant) {
    const key = randomUUID();
    let reply = await tenant.use(METER, 1, key);
    for (; reply.status >= 500; retries++) reply = await sleep(100).then(() => tenant.use(METER, 1, key));
    expect(reply.status).toBe(200);
    uses.get(tenant).push(reply.body.id);
  }
  function changeSeats(turn) {
    const { id, items } = subscriptions[turn % tenants.length];
    const item = { id: items.data.find(({ quantity }) => quantity).id, quantity: 2 + turn };
    return client.stripe.subscriptions.update(id, { items: [item], proration_behavior: "none" });
  }
  const load = [repeat(changeSeats, 200), ...tenants.map((tenant) => repeat(() => use(tenant), 100))];

  for (const pair of [0, 1]) {
    await sleep(1000);
    await Promise.all([cluster.killAndReplace("app", pair), cluster.killAndReplace("worker", pair)]);
  }
  await sleep(1000);
  await cluster.crashPostgres();
  await sleep(1500);
  await Promise.all(load.map((stop) => stop()));

  const unfinished = async () => ({
    events: (await sql`select from stripe_events where status in ('pending', 'dead')`).length,
    reports: (await sql`select from meter_reports where status <> 'reported'`).length,
    seats: await Promise.all(tenants.map(async (tenant) => (await tenant.status()).seats)),
  });
  const latest = await Promise.all(tenants.map((tenant) => tenant.subscription()));
  const seats = latest.map(({ items }) => items.data.find(({ quantity }) => quantity).quantity);
  await expect.poll(unfinished, { timeout: 45_000, intervals: [250] }).toEqual({ events: 0, reports: 0, seats });

  const stored = new Set((await sql`select id from stripe_events`).map(({ id }) => id));
  expect([...acknowledgedEvents].filter((id) => !stored.has(id))).toEqual([]);
  const [meter] = (await client.stripe.billing.meters.list()).data;
  const minute = Math.floor(Date.now() / 60_000) * 60;
  for (const [tenant, ids] of uses) {
    const records = await sql`select id from usage_records where tenant_id = ${tenant.id}`;
    expect(records.map(({ id }) => id).sort()).toEqual(ids.sort());
    expect((await tenant.entitlements()).meters[METER].used).toBe(ids.length);
    const range = { customer: await tenant.customer(), start_time: minute - 3600, end_time: minute + 120 };
    const [summary] = (await client.stripe.billing.meters.listEventSummaries(meter.id, range)).data;
    expect(summary.aggregated_value).toBe(ids.length - LIMITS.business);
  }
  expect(await cluster.alive()).toEqual({ app: 2, worker: 2 });
  expect(retries).toBeGreaterThan(0);
  console.log(`${acknowledgedEvents.size} events, ${[...uses.values()].flat().length} uses, ${retries} retries`);
});
