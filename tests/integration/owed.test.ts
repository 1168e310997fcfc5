import { expect, onTestFinished, test } from "vitest";
import { runAs } from "@/lib/base/operation";
import { runCommand } from "@/lib/edges/console/commands";
import { actOnInvoice, draftInvoice } from "@/lib/flows/invoices/staff";
import { stopBilling } from "@/lib/flows/subscriptions/cancel";
import { deleteTenant } from "@/lib/flows/tenants/delete";
import { DAY, ok } from "../support/client";
import { useWorld } from "../support/world";

const world = useWorld({ catalogPath: "examples/catalog.yaml" });
const agency = async () => (await world.tenant()).buy("agency_monthly", 1);
const accountOf = async (tenant) => (await world.payer(tenant)).account;
const used = async (tenant) => (await tenant.entitlements()).meters.render.used;
const STAFF = "00000000-0000-4000-8000-000000000001";
const asStaff = (work, token) => runAs({ type: "admin", id: STAFF, reason: "A test", token }, work);

async function withWorkerBehind(work) {
  await world.worker.stop();
  await work();
  await world.startWorker();
  await world.settle();
}

/** The first try reaches Stripe, and no reply to it or to the SDK's repeats comes back. */
async function twice(path, work, between = async () => {}) {
  world.sandbox.addFault({ method: "POST", path, kind: "lose_reply", times: Infinity });
  await expect(asStaff(work)).rejects.toMatchObject({ code: "stripe_unavailable" });
  world.sandbox.clearFaults();
  await between();
  await asStaff(work);
}

test.each([
  ["cancelling at once", async (tenant) => stopBilling(await accountOf(tenant))],
  ["deleting the tenant", async (tenant) => deleteTenant(await world.payer(tenant))],
])("overage that the worker has not sent is invoiced on %s", async (_, end) => {
  ok(await world.control("settings", { usage_lag_seconds: 1 }));
  onTestFinished(() => world.control("settings", { usage_lag_seconds: 0 }));
  const tenant = await agency();
  await withWorkerBehind(async () => {
    ok(await tenant.use("render", 4500));
    await end(tenant);
  });
  expect([await tenant.paid(), [...(await world.alerts(tenant))]]).toEqual([1500 + 10_000, []]);
});

test("a cancellation in Stripe that drops overage alerts with the amount, sent or not", async () => {
  const tenant = await agency();
  ok(await tenant.use("render", 900));
  await world.settle();
  await withWorkerBehind(async () => {
    ok(await tenant.use("render", 40));
    await world.stripe.subscriptions.cancel((await tenant.subscription()).id);
    await tenant.sync();
  });
  await tenant.sync();
  const alerts = (await world.alerts(tenant)).map(({ kind, data }) => [kind, data.amount, data.currency]);
  expect(alerts.sort()).toEqual([
    ["overage_lost", 1000, "usd"],
    ["usage_report_failed", 100, "usd"],
  ]);
});

test("so does one that is mirrored while a report is on its way", async () => {
  const tenant = await agency();
  const { id } = await tenant.subscription();
  ok(await tenant.use("render", 900));
  await world.settle();
  const from = world.sandbox.requests.length;
  world.sandbox.setLatency(3000);
  ok(await tenant.use("render", 40));
  await expect.poll(() => world.sandbox.requests.slice(from).some(({ path }) => /meter_events/.test(path))).toBe(true);
  world.sandbox.setLatency(0);
  await world.stripe.subscriptions.cancel(id);
  await tenant.sync();
  await world.settle();
  expect((await world.alerts(tenant)).map(({ kind, data }) => [kind, data.amount])).toEqual([["overage_lost", 1100]]);
});

test("a tenant that never stops running up overage can still confirm a change, and all of it is billed", async () => {
  const tenant = await agency();
  ok(await tenant.use("render", 540));
  const quote = await tenant.quote("agency_annual");
  ok(await tenant.use("render", 80));
  await world.advance(60);
  expect(ok(await tenant.apply("agency_annual", quote)).status).toBe("updated");
  await world.settle();
  expect(await tenant.paid()).toBe(1500 + quote.amount_due);
  expect([(await world.renew(tenant)).total, [...(await world.alerts(tenant))]]).toEqual([15_000 + 200, []]);
});

test("a quote that is never confirmed holds overage back only while it lasts", async () => {
  const tenant = await agency();
  await tenant.quote("agency_annual");
  ok(await tenant.use("render", 540));
  await world.advance(16 * 60);
  await world.sweep();
  expect((await world.renew(tenant)).total).toBe(1600);
});

test.each([
  ["that was billed", [500, 400], 1],
  ["before the one that was billed", [400, 500], 0],
])("after a higher limit is granted, refunding a use %s still takes it off the invoice", async (_, sizes, which) => {
  const tenant = await agency();
  const uses = [ok(await tenant.use("render", sizes[0])), ok(await tenant.use("render", sizes[1]))];
  await world.settle();
  ok(await tenant.v1("POST", "/grants", { meter: "render", value: 2000, reason: "Goodwill" }));
  const unbilled = ok(await tenant.use("render", 7));
  for (const { id } of [unbilled, uses[which]]) ok(await tenant.v1("POST", `/usage/${id}/refund`));
  await world.settle();
  expect([(await world.renew(tenant)).total, [...(await world.alerts(tenant))]]).toEqual([1500, []]);
});

test.each(["normal", "drop"])(
  "a refund of overage that was already invoiced, and that nothing offsets, alerts with the amount (events: %s)",
  async (delivery) => {
    const tenant = await agency();
    const use = ok(await tenant.use("render", 540));
    await world.settle();
    await world.delivery(delivery);
    await world.renew(tenant);
    ok(await tenant.v1("POST", `/usage/${use.id}/refund`));
    await world.settle();
    await world.delivery("normal");
    await tenant.sync();
    await world.renew(tenant);
    expect(await world.alerts(tenant)).toMatchObject([{ kind: "overage_credit_due", data: { amount: 100 } }]);
  },
);

test("so does one that comes after the subscription's last invoice", async () => {
  const tenant = await agency();
  const use = ok(await tenant.use("render", 540));
  await stopBilling(await accountOf(tenant));
  await world.settle();
  ok(await tenant.v1("POST", `/usage/${use.id}/refund`));
  await world.settle();
  expect(await world.alerts(tenant)).toMatchObject([{ kind: "overage_credit_due", data: { amount: 100 } }]);
});

test("a purchase that is never paid, and a trial that is dropped, refill no allowance", async () => {
  const tenant = await world.tenant();
  ok(await tenant.use("render", 3));
  await world.advance(60);
  await tenant.buy("agency_monthly", 1, { bank: "fails" });
  expect((await tenant.use("render")).status).toBe(429);
  await stopBilling(await accountOf(tenant));

  await tenant.buy("studio_monthly", 1, {});
  ok(await tenant.use("render", 90));
  const trial_end = (await tenant.subscription()).trial_end + 20 * DAY;
  await world.stripe.subscriptions.update((await tenant.subscription()).id, { trial_end, proration_behavior: "none" });
  await world.advance(60);
  expect(await used(tenant)).toBe(90);
  await stopBilling(await accountOf(tenant));
  expect(await used(tenant)).toBe(3);
});

test.each([0, 2 * DAY])(
  "a credit whose reply is lost is given once, when tried again %i seconds later",
  async (wait) => {
    const tenant = await agency();
    const payer = await world.payer(tenant);
    const credit = () => runCommand(payer, "credit", { credit: "50" });
    const balance = async () => (await world.stripe.customers.retrieve(await tenant.customer())).balance;
    await twice(/balance_transactions/, credit, () => world.advance(wait));
    expect([await balance(), (await world.ledger(tenant)).filter((type) => type === "staff.credit")]).toEqual([
      -5000,
      ["staff.credit"],
    ]);

    await asStaff(credit, "one form");
    await asStaff(credit, "one form");
    expect(await balance()).toBe(-10_000);
  },
);

test("a refund whose reply is lost has its author at once, and is made once", async () => {
  const tenant = await agency();
  const [account, [invoice]] = [await accountOf(tenant), await tenant.invoices()];
  let refundedSoFar = 0;
  const refund = () => actOnInvoice(account, invoice.id, { type: "refund", amount: 500, refundedSoFar });
  await twice(/refunds/, refund, async () => {
    const entries =
      await world.sql`select actor_id, n.reason from ledger join ledger_notes n on n.entry_id = id where type = 'staff.invoice_refund' and n.tenant_id = ${tenant.id}`;
    expect([...entries]).toEqual([{ actor_id: STAFF, reason: "A test" }]);
    refundedSoFar = 500;
  });
  expect(ok(await tenant.v1("GET", "/invoices")).invoices[0].amount_refunded).toBe(500);
});

test("so are a draft and its item", async () => {
  const tenant = await agency();
  const payer = await world.payer(tenant);
  await twice(/invoices$/, () => draftInvoice(payer));
  const [draft, ...others] = await tenant.invoices();
  const item = { description: "Training", amount: 9900 };
  await twice(/invoiceitems/, () => actOnInvoice(payer.account, draft.id, { type: "add_item", item }));
  expect([others.length, (await tenant.invoices())[0].total]).toEqual([1, 9900]);
});

test("a cancellation whose reply is lost has its author", async () => {
  const tenant = await agency();
  world.sandbox.addFault({ method: "POST", path: /subscriptions/, kind: "lose_reply", times: Infinity });
  expect((await tenant.billing("cancel")).status).toBe(503);
  const entries =
    await world.sql`select actor_type from ledger where type = 'subscription.cancellation_requested' and tenant_id = ${tenant.id}`;
  expect([...entries]).toEqual([{ actor_type: "api" }]);
});
