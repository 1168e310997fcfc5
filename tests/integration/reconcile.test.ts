import { expect, test } from "vitest";
import { createApiKey } from "@/lib/edges/auth/api-keys";
import { replayEvents } from "@/lib/edges/console/events";
import { replayJobs, troubledJobs } from "@/lib/edges/console/jobs";
import { alertOnThresholds } from "@/lib/edges/health/vitals";
import { reconcile } from "@/lib/edges/reconcile/run";
import { tidy } from "@/lib/edges/worker/upkeep";
import { priceList } from "@/lib/flows/prices/price-list";
import { setUpStripe } from "@/lib/flows/setup/setup";
import { CARDS, DAY, ok } from "../support/client";
import { configure, useWorld } from "../support/world";

const world = useWorld({ settings: { STRIPE_BULK_RATE: "10000" } });
const subscriber = async () => (await world.tenant()).buy();
const mirror = async () =>
  JSON.stringify(await world.sql`select * from subscriptions full join invoices using (mode, id) order by id`);

test.each([
  ["once at the end", 40],
  ["every ten days", 10],
])("with every webhook dropped for 40 days of changes, reconciling %s leaves no drift", async (_, every) => {
  await reconcile();
  await world.delivery("drop");
  const tenants = await Promise.all(Array.from({ length: 7 }, subscriber));
  const [steady, grown, cancelled, failing, deleted, credited, refunded] = tenants;
  const changes = {
    0: async () => {
      const { id, items } = await grown.subscription();
      await world.stripe.subscriptions.update(id, { items: [{ id: items.data[0].id, quantity: 9 }] });
      await world.stripe.customers.update(await credited.customer(), { balance: -50_000 });
    },
    10: async () =>
      Promise.all([
        world.stripe.subscriptions.cancel((await cancelled.subscription()).id),
        failing.useCard(CARDS.failsLater),
      ]),
    20: async () => world.stripe.customers.del(await deleted.customer()),
    30: async () =>
      world.stripe.refunds.create({
        charge: (await world.stripe.charges.list({ customer: await refunded.customer() })).data[0].id,
      }),
  };
  for (let day = 0; day < 40; day += 10) {
    await changes[day]();
    await world.advance(10 * DAY);
    if (day < 30 && (day + 10) % every === 0) await reconcile();
  }

  const stale = await mirror();
  const { drift } = await reconcile({ dryRun: true });
  const changed = every === 40 ? tenants : [refunded];
  expect(drift.map(({ tenantId }) => tenantId)).toEqual(expect.arrayContaining(changed.map(({ id }) => id)));
  expect(await mirror()).toEqual(stale);
  expect((await reconcile()).drift).toEqual(drift);
  const summary = async (tenant) => Object.values((({ tier, seats }) => ({ tier, seats }))(await tenant.status()));
  expect(await Promise.all([steady, grown, cancelled, failing, deleted].map(summary))).toEqual([
    ["team", 5],
    ["team", 9],
    ["free", null],
    ["free", 5],
    ["free", null],
  ]);

  const repaired = await mirror();
  for (const tenant of tenants) await tenant.sync();
  expect([await mirror(), (await reconcile()).drift]).toEqual([repaired, []]);
});

test("the sweep finds drift that no event explains, and reads no account that agrees", async () => {
  const [tampered] = [await subscriber(), await subscriber()];
  await reconcile();
  await world.advance(3600);
  await reconcile();
  await world.sql`update subscriptions set seats = 50, items = jsonb_set(items, '{0,quantity}', '50') where tenant_id = ${tampered.id}`;
  expect(await reconcile()).toMatchObject({ checked: 1, drift: [{ tenantId: tampered.id }] });
  expect((await tampered.status()).seats).toBe(5);
});

test("a product's words and amounts, changed in the Dashboard, reach the price list and outlast setup", async () => {
  const [{ product }] = (await world.stripe.prices.list({ lookup_keys: ["business_annual"] })).data;
  await world.stripe.products.update(product, {
    name: "Hydra Company",
    marketing_features: [{ name: "A named contact" }],
  });
  await world.stripe.prices.create({
    product,
    currency: "usd",
    unit_amount: 40_000,
    recurring: { interval: "year" },
    lookup_key: "business_annual",
    transfer_lookup_key: true,
  });
  await world.settle();
  const business = async () => (await priceList(null, null)).plans.find(({ key }) => key === "business");
  expect(await business()).toMatchObject({
    name: "Company",
    highlights: ["A named contact"],
    prices: { year: { amount: 40_000 } },
  });
  await setUpStripe();
  expect((await business()).name).toBe("Company");
});

test("a product becomes a plan through its metadata, in every process, and is retired when that goes", async () => {
  const metadata = { tollgate_plan: "pro", tollgate_extends: "team", tollgate_features: "audit_logs" };
  for (const each of [metadata, { tollgate_plan: "broken", tollgate_features: "nonsense" }]) {
    const { id } = await world.stripe.products.create({ id: each.tollgate_plan, name: "Pro", metadata: each });
    await world.stripe.prices.create({
      product: id,
      currency: "usd",
      unit_amount: 3000,
      recurring: { interval: "month" },
    });
  }
  await world.settle();
  const keys = async () => (await priceList(null, null)).plans.map(({ key }) => key);
  expect(await keys()).toEqual(["free", "team", "pro", "business", "enterprise"]);
  const tenant = await (await world.tenant()).buy("pro_monthly", 2);
  world.useCatalog();
  expect(await tenant.entitlements()).toMatchObject({
    tier: "pro",
    features: { audit_logs: true, custom_agent_rules: true, jira_integration: false },
  });

  await world.stripe.products.update("pro", { metadata: { tollgate_plan: "" } });
  await world.settle();
  expect([(await keys()).includes("pro"), (await tenant.sync()).tier]).toEqual([false, "pro"]);
});

test("the cron route does the worker's jobs, and health and metrics show the lag until it does", async () => {
  await world.worker.stop();
  const tenant = await world.tenant();
  ok(await world.pay(await tenant.checkout("team_monthly", 1)));
  await world.sandbox.settle();
  await world.sql`update pgboss.job set start_after = now() - interval '10 minutes' where state = 'created'`;
  expect((await world.request("GET", "/api/health")).body).toEqual({ status: "degraded" });
  expect(ok(await world.api("GET", "/api/health"))).toMatchObject({
    database: "ok",
    stripe: "ok",
    queue_lag_seconds: expect.toSatisfy((lag) => lag >= 600),
  });
  expect(ok(await world.api("GET", "/api/metrics"))).toMatch(/^tollgate_events_pending [1-9]/m);
  await alertOnThresholds();
  expect(await world.sql`select from alerts where kind = 'queue_lag'`).toHaveLength(1);

  const { key } = await createApiKey("Other", ["usage:write"]);
  for (const path of ["/api/cron", "/api/metrics"]) {
    expect([
      (await world.request("GET", path)).status,
      (await world.api("GET", path, undefined, { authorization: `Bearer ${key}` })).status,
    ]).toEqual([401, 403]);
  }
  ok(await world.api("POST", "/api/cron"));
  expect([(await tenant.status()).tier, (await world.request("GET", "/api/health")).body.status]).toEqual([
    "team",
    "ok",
  ]);
  await world.startWorker();
});

test.each([replayEvents, replayJobs])("what failed for good can be replayed by $name", async (replay) => {
  await world.delivery("drop");
  const tenant = await subscriber();
  const event = {
    id: `evt_${tenant.id}`,
    type: "invoice.paid",
    data: { object: { customer: await tenant.customer() } },
  };
  configure({ JOB_RETRY_LIMIT: "0" });
  world.sandbox.addFault({ path: /^\/v1\/invoices/, kind: "server_error", times: Infinity });
  ok(await world.postEvent(event));
  await world.settle();
  configure({ JOB_RETRY_LIMIT: "" });
  world.sandbox.clearFaults();
  expect(await troubledJobs()).toContainEqual(
    expect.objectContaining({ state: "failed", error: expect.stringContaining("stripe_unavailable") }),
  );
  await replay(null);
  await world.settle();
  expect((await tenant.status()).tier).toBe("team");
});

test("old payloads are pruned, and too many failed payments alert once", async () => {
  configure({ ALERT_FAILED_PAYMENTS: "1" });
  const tenants = [await subscriber(), await subscriber()];
  for (const tenant of tenants) await tenant.useCard(CARDS.failsLater);
  await world.renew(tenants[1]);
  await world.sweep();
  await world.sweep();
  expect(await world.sql`select from alerts where kind = 'failed_payments'`).toHaveLength(1);

  await world.sql`update stripe_events set received_at = now() - interval '31 days' where type <> 'invoice.payment_failed'`;
  await tidy();
  expect(
    await world.sql`select distinct type from stripe_events where payload is not null and status = 'processed'`,
  ).toMatchObject([{ type: "invoice.payment_failed" }]);
});
