import { sql } from "drizzle-orm";
import { expect, test } from "vitest";
import { db } from "@/db/client";
import { updateDetails } from "@/lib/flows/tenants/details";
import { rolledBack } from "@/lib/stores/stripe/capacity";
import { earlierRecords } from "@/lib/stores/usage/records";
import { rollUpUsage } from "@/lib/stores/usage/roll-up";
import { DAY, ok } from "../support/client";
import { useWorld } from "../support/world";

const world = useWorld({ catalogPath: "examples/catalog.yaml", startAt: new Date("2028-01-31T02:00:00Z") });
const used = async (tenant, meter) => (await tenant.entitlements()).meters[meter].used;
const refund = (tenant, { id }) => tenant.v1("POST", `/usage/${id}/refund`);

test("a billing-period window turns on 29 February and at the renewal, monthly on an annual plan too", async () => {
  const [monthly, annual] = [
    await (await world.tenant()).buy("agency_monthly", 1),
    await (await world.tenant()).buy("agency_annual", 1),
  ];
  const { period_end } = await monthly.status();
  expect(period_end).toMatch(/^2028-02-29/);
  expect(ok(await monthly.use("render", 7)).reset_at).toBe(period_end);
  expect(ok(await annual.use("render", 7)).reset_at).toMatch(/^2028-02-29/);
  await world.delivery("drop");
  await world.advanceTo(period_end, -30);
  expect(await used(monthly, "render")).toBe(7);
  await world.advance(90);
  for (const tenant of [monthly, annual]) {
    expect(ok(await tenant.use("render"))).toMatchObject({ used: 1, reset_at: expect.stringMatching(/^2028-03-31/) });
    await tenant.sync();
    expect(await used(tenant, "render")).toBe(1);
  }
});

test("a soft limit reports ok, near and over, and never refuses", async () => {
  const tenant = await world.tenant();
  const states = [];
  for (const quantity of [74, 1, 25, 1]) states.push(ok(await tenant.use("api_call", quantity)).state);
  expect(states).toEqual(["ok", "near", "near", "over"]);
});

test("things held go up and down, never reset, and can be given back when over the limit", async () => {
  const tenant = await world.tenant();
  const { id } = ok(await tenant.v1("POST", "/grants", { meter: "project", value: 3, reason: "Test" }));
  expect(ok(await tenant.use("project", 3))).toMatchObject({ used: 3, reset_at: null });
  await tenant.v1("DELETE", `/grants/${id}`);
  await world.advance(40 * DAY);
  expect((await tenant.use("project")).status).toBe(429);
  expect(ok(await tenant.use("project", -1))).toMatchObject({ used: 2, state: "over" });
  expect((await tenant.use("project", -3)).body.error.details.field).toBe("quantity");
});

test("a key gives one count and one answer, and another body under it is a 409", async () => {
  const [tenant, other] = [await world.tenant(), await world.tenant()];
  const replies = await Promise.all(Array.from({ length: 20 }, () => tenant.use("render", 3, "job-1")));
  expect(new Set(replies.map(({ status, body }) => JSON.stringify([status, body]))).size).toBe(1);
  expect(Object.fromEntries(replies[0].headers)).toMatchObject({
    "x-ratelimit-limit": "3",
    "x-ratelimit-remaining": "0",
    "x-ratelimit-reset": String(Date.parse(replies[0].body.reset_at) / 1000),
  });
  expect((await tenant.use("render", 2, "job-1")).status).toBe(409);
  expect((await tenant.use("api_call", 3, "job-1")).status).toBe(409);
  expect((await tenant.use("render")).headers.get("x-ratelimit-remaining")).toBe("0");
  expect([await used(tenant, "render"), ok(await other.use("render", 1, "job-1")).used]).toEqual([3, 1]);
});

test("a use is refunded once, by its own tenant, and its key cannot then buy the work for nothing", async () => {
  const tenant = await world.tenant();
  ok(await tenant.use("render"));
  const use = ok(await tenant.use("render", 2, "job-1"));
  expect((await refund(await world.tenant(), use)).status).toBe(404);
  const replies = await Promise.all(Array.from({ length: 8 }, () => refund(tenant, use)));
  expect(replies.map((reply) => ok(reply).used)).toEqual(Array(8).fill(1));
  expect((await tenant.use("render", 2, "job-1")).body.error.code).toBe("already_refunded");
});

test("a free use between a purchase and its news gives nothing back to the paid month", async () => {
  const tenant = await world.tenant();
  await world.delivery("drop");
  await tenant.buy("agency_monthly", 1);
  const free = ok(await tenant.use("render", 2));
  await world.delivery("normal");
  await tenant.sync();
  ok(await tenant.use("render", 7));
  expect(ok(await refund(tenant, free)).used).toBe(7);
});

test("a refund never credits a later window", async () => {
  const tenant = await world.tenant();
  const old = ok(await tenant.use("render", 2));
  await world.advanceTo(old.reset_at, 1);
  ok(await tenant.use("render", 3));
  expect(ok(await refund(tenant, old)).used).toBe(3);
  expect((await tenant.use("render")).status).toBe(429);
});

test("a batch of 1,000 is decided in order, and can be sent again", async () => {
  const tenant = await world.tenant();
  const records = [
    ...Array(995).fill({ meter: "api_call" }),
    ...Array(4).fill({ meter: "render" }),
    { meter: "nothing" },
  ];
  const send = (list) => tenant.v1("POST", "/usage/batch", { records: list }, { "idempotency-key": "batch-1" });
  const { results } = ok(await send(records));
  expect(results.slice(-6).map((result) => result.used ?? result.error.code)).toEqual([
    995,
    1,
    2,
    3,
    "quota_exceeded",
    "unknown_meter",
  ]);
  expect(ok(await send(records)).results).toEqual(results);
  expect(await used(tenant, "api_call")).toBe(995);
  expect((await send([...records, { meter: "render" }])).body.error.details.field).toBe("records");
  expect((await send([{ meter: "render", quantity: "1" }])).body.error.details.field).toBe("records.0.quantity");
});

test("history is by day in the tenant's time zone, without refunds, and the same after old records roll up", async () => {
  const tenant = await world.tenant();
  await updateDetails(await world.payer(tenant), { timeZone: "America/New_York" });
  await world.advanceTo("2029-01-10T02:00:00Z");
  await tenant.use("api_call", 4);
  await refund(tenant, ok(await tenant.use("api_call", 100)));
  await world.advance(4 * 3600);
  await tenant.use("api_call", 5);
  await tenant.use("api_call", 1);
  const history = async () => ok(await tenant.v1("GET", "/usage?from=2029-01-01&to=2029-01-31")).days;
  const expected = [
    { day: "2029-01-09", meter: "api_call", quantity: 4 },
    { day: "2029-01-10", meter: "api_call", quantity: 6 },
  ];
  expect(await history()).toEqual(expected);
  await world.advance(91 * DAY);
  await Promise.all([rollUpUsage(), rollUpUsage()]);
  expect(await world.sql`select from usage_records where tenant_id = ${tenant.id}`).toHaveLength(0);
  expect(await history()).toEqual(expected);
});

test("looking for a repeated key reads no whole table, even if it was analysed when empty", async () => {
  const { account } = await world.payer(await world.tenant());
  const lookUp = () => earlierRecords([{ ...account, key: "new" }]);
  const rowsRead = async () =>
    Number(
      (
        await db().execute(sql`
      select sum(pg_stat_get_xact_tuples_returned(oid)) as n from pg_class where relname like 'usage_records%'`)
      )[0].n,
    );
  await world.sql`truncate usage_records`;
  await world.sql`vacuum analyze usage_records`;
  await rolledBack(async () => {
    // Postgres settles on one plan after five runs.
    for (let run = 0; run < 10; run++) await lookUp();
    await db().execute(sql`
      insert into usage_records (id, tenant_id, account_id, meter, quantity, idempotency_key, window_start, used_after, created_at)
      select gen_random_uuid(), ${account.tenantId}, ${account.id}, 'render', 1, n, now(), n, now() from generate_series(1, 3000) n`);
    const before = await rowsRead();
    await lookUp();
    expect((await rowsRead()) - before).toBe(0);
  });
});
