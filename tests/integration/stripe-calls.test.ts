import { expect, test } from "vitest";
import { hashToken } from "@/lib/base/tokens";
import { reconcile } from "@/lib/edges/reconcile/run";
import { focusFor } from "@/lib/rules/sync/focus";
import { clueOf } from "@/lib/stores/stripe/events";
import { CARDS, DAY, ok } from "../support/client";
import { routes } from "../support/routes";
import { useWorld } from "../support/world";

const world = useWorld();
const subscriber = async () => (await world.tenant()).buy("team_monthly", 5);

async function callsOf(work) {
  const from = world.sandbox.requests.length;
  await work();
  return world.sandbox.requests.slice(from).map(({ method, path }) => `${method} ${path}`);
}

test("a sync that finds nothing new makes three calls, paid up or overdue", async () => {
  const tenant = await subscriber();
  expect(await callsOf(tenant.sync)).toHaveLength(3);
  await tenant.useCard(CARDS.failsLater);
  await world.renew(tenant);
  expect(await callsOf(tenant.sync)).toHaveLength(3);
});

test("a new subscription's event has its invoices and payments asked for at once", async () => {
  const tenant = await subscriber();
  const [event] = (await world.stripe.events.list({ type: "customer.subscription.created", limit: 1 })).data;
  const [invoice] = await tenant.invoices();
  expect(focusFor([clueOf(event)]).invoiceIds).toEqual([invoice.id]);
});

test("a sync makes three calls with 300 invoices, and a change to the oldest is still mirrored", async () => {
  const tenant = await subscriber();
  const customer = await tenant.customer();
  const [first] = await tenant.invoices();
  const payment_method = (await tenant.subscription()).default_payment_method;
  const issue = async () => {
    const { id } = await world.stripe.invoices.create({ customer, auto_advance: false });
    await world.stripe.invoiceItems.create({ customer, invoice: id, amount: 100, currency: "usd" });
    return world.stripe.invoices.finalizeInvoice(id);
  };
  const open = await issue();
  await world.advance(DAY);
  await world.delivery("drop");
  for (let n = 2; n < 300; n++) await world.stripe.invoices.pay((await issue()).id, { payment_method });
  await world.delivery("normal");
  await tenant.sync();
  expect(await callsOf(tenant.sync)).toHaveLength(3);

  await world.stripe.invoices.voidInvoice(open.id);
  await world.settle();
  const mirrored = (id) => world.sql`select status, amount_refunded::int from invoices where id = ${id}`;
  expect(await mirrored(open.id)).toMatchObject([{ status: "void" }]);
  const [{ payment }] = (await world.stripe.invoicePayments.list({ invoice: first.id })).data;
  await world.stripe.refunds.create({ payment_intent: payment.payment_intent, amount: 700 });
  await world.settle();
  await tenant.sync();
  expect(await mirrored(first.id)).toEqual([{ status: "paid", amount_refunded: 700 }]);
  expect(await world.sql`select from invoices where tenant_id = ${tenant.id}`).toHaveLength(300);
}, 180_000);

test.each([8, "business_monthly", 3])("a quoted change to %s makes at most twelve calls", async (change) => {
  const tenant = await subscriber();
  await world.advance(DAY);
  await world.worker.stop();
  const calls = await callsOf(async () => ok(await tenant.apply(change, await tenant.quote(change))));
  await world.startWorker();
  expect(calls.length, calls.join("\n")).toBeLessThanOrEqual(12);
  await world.settle();
});

test("an account that always fails gets a job of its own, and the watermark moves on", async () => {
  const tenant = await subscriber();
  await world.advance(DAY);
  await reconcile();
  const watermark = async () => (await world.sql`select through from reconciliations`)[0].through;
  const before = await watermark();
  await world.delivery("drop");
  await world.stripe.subscriptions.update((await tenant.subscription()).id, { cancel_at_period_end: true });
  await world.delivery("normal");
  world.sandbox.addFault({ path: /payment_intents/, kind: "server_error", times: Infinity });
  expect((await reconcile()).failures).toHaveLength(1);
  expect(+(await watermark())).toBeGreaterThan(+before);
  world.sandbox.clearFaults();
  await world.settle();
  expect((await tenant.status()).state).toBe("canceling");
});

test("past its tenant's limit, no route of the API reaches Stripe", async () => {
  const tenant = await subscriber();
  const session_id = (await world.sql`select id from checkouts where tenant_id = ${tenant.id}`)[0].id;
  const bodies = {
    checkout: { price_id: "team_monthly" },
    seats: { seat_count: 6, preview: true },
    upgrade: { price_id: "team_annual", preview: true },
    team_monthly: { stripe_price_id: "price_own" },
  };
  await world.sql`update rate_limits set count = 600 where key = ${`billing_calls:${hashToken(tenant.id)}`}`;
  const limited = [];
  const calls = await callsOf(async () => {
    for (const route of routes.filter(({ path }) => /^\/api\/(v1\/tenants|billing)/.test(path))) {
      const path = route.path.replace("[id]", tenant.id).replace("[key]", "team_monthly");
      for (const method of Object.keys(await route.load())) {
        const body = method === "GET" ? undefined : (bodies[path.split("/").at(-1)] ?? {});
        const answer = await world.api(method, `${path}?session_id=${session_id}`, body, { "tenant-id": tenant.id });
        if (answer.body.error?.code === "rate_limited") limited.push(route.path.split("/").at(-1));
      }
    }
  });
  expect(calls).toEqual([]);
  expect(limited).toEqual(
    expect.arrayContaining(["checkout", "success", "seats", "cancel", "portal", "sync", "[key]"]),
  );
});

test("the next invoice follows an item that staff add, and that another invoice then takes", async () => {
  const tenant = await subscriber();
  const customer = await tenant.customer();
  const next = async () => {
    await world.settle();
    return Number(
      (await world.sql`select next_amount from subscriptions where tenant_id = ${tenant.id}`)[0].next_amount,
    );
  };
  await world.stripe.invoiceItems.create({ customer, amount: 50_000, currency: "usd" });
  expect(await next()).toBe(60_000);
  const { id } = await world.stripe.invoices.create({ customer, pending_invoice_items_behavior: "include" });
  await world.stripe.invoices.finalizeInvoice(id);
  expect(await next()).toBe(10_000);
});
