import { expect, onTestFinished, test } from "vitest";
import { removeWithAddress } from "@/lib/flows/members/departure";
import { stopBilling } from "@/lib/flows/subscriptions/cancel";
import { CARDS, DAY, ok } from "../support/client";
import { useWorld } from "../support/world";

const world = useWorld();
const tier = async (tenant) => (await tenant.status()).tier;
const mailed = async ({ id }) =>
  (await world.sql`select type from mails where tenant_id = ${id} and status = 'sent'`).map(({ type }) => type);
const pay = async (invoice) => {
  ok(await world.control(`invoices/${invoice.id}/pay`, { card: CARDS.good }));
  await world.settle();
};

async function failedRenewal(tenant, price = "team_annual") {
  await tenant.buy(price, 2);
  await tenant.useCard(CARDS.failsLater);
  return world.renew(tenant);
}

async function pastGrace() {
  const tenant = await world.tenant();
  const invoice = await failedRenewal(tenant);
  await world.advance(8 * DAY);
  expect(await tier(tenant)).toBe("free");
  return { tenant, invoice };
}

async function cancelledByStripe() {
  const { tenant, invoice } = await pastGrace();
  await world.advance(15 * DAY);
  expect((await tenant.status()).state).toBe("ended");
  return { tenant, invoice, until: new Date(invoice.lines.data[0].period.end * 1000) };
}

test("a write-off gives no access and no thanks, and paying it later gives both", async () => {
  const { tenant, invoice } = await pastGrace();
  await world.stripe.invoices.markUncollectible(invoice.id);
  await world.settle();
  expect(await tenant.status()).toMatchObject({ status: "active", state: "past_due", tier: "free" });
  expect(await mailed(tenant)).not.toContain("payment_recovered");
  await pay(invoice);
  expect([await tier(tenant), await mailed(tenant)]).toEqual(["team", expect.arrayContaining(["payment_recovered"])]);
});

test("so does a write-off by Stripe's own retry settings", async () => {
  ok(await world.control("settings", { after_retries: "past_due", uncollectible_after_retries: true }));
  onTestFinished(() => world.control("settings", { after_retries: "cancel", uncollectible_after_retries: false }));
  const { tenant } = await pastGrace();
  await world.advance(15 * DAY);
  expect([(await tenant.invoices())[0].status, await tier(tenant)]).toEqual(["uncollectible", "free"]);
});

test("a void is a waiver: it gives the plan, and no thanks", async () => {
  const { tenant, invoice } = await pastGrace();
  await world.stripe.invoices.voidInvoice(invoice.id);
  await world.settle();
  expect(await tier(tenant)).toBe("team");
  expect(await mailed(tenant)).not.toContain("payment_recovered");
});

test("an upgrade made in Stripe and never paid for leaves the plan that was", async () => {
  const tenant = await (await world.tenant()).buy("team_annual", 2);
  await tenant.useCard(CARDS.failsLater);
  const { id, items } = await tenant.subscription();
  const [price] = (await world.stripe.prices.list({ lookup_keys: ["business_annual"] })).data;
  const item = { id: items.data[0].id, price: price.id, quantity: 2 };
  await world.stripe.subscriptions.update(id, { items: [item], proration_behavior: "always_invoice" });
  await world.advance(8 * DAY);
  expect(await tenant.status()).toMatchObject({ state: "past_due", tier: "team" });
  await world.advance(15 * DAY);
  expect(await tenant.status()).toMatchObject({ state: "ended", tier: "team" });
});

test.each([
  ["outlasts", "team", async () => {}],
  [
    "with a declined upgrade outlasts",
    "team",
    async (tenant) => {
      await tenant.change(5);
      ok(await tenant.billing("discard"));
    },
  ],
  [
    "and mostly refunded does not outlast",
    "free",
    async (tenant) => {
      const [{ payment }] = (await world.stripe.invoicePayments.list({ invoice: (await tenant.invoices())[0].id }))
        .data;
      await world.stripe.refunds.create({ payment_intent: payment.payment_intent, amount: 35_000 });
    },
  ],
  [
    "and credited to the balance does not outlast",
    "free",
    async (tenant) =>
      world.stripe.customers.createBalanceTransaction(await tenant.customer(), { amount: -35_000, currency: "usd" }),
  ],
  [
    "with another item taken off outlasts",
    "team",
    async (tenant) => {
      const price = await world.stripe.prices.create({
        ...{ currency: "usd", unit_amount: 6000, recurring: { interval: "year" } },
        product_data: { name: "Support" },
      });
      const { id } = await tenant.subscription();
      await tenant.useCard(CARDS.good);
      await world.settle();
      const { items } = await world.stripe.subscriptions.update(id, {
        items: [{ price: price.id }],
        proration_behavior: "always_invoice",
      });
      const added = { id: items.data.find((item) => item.price.id === price.id).id, deleted: true };
      await world.stripe.subscriptions.update(id, { items: [added], proration_behavior: "always_invoice" });
      await tenant.useCard(CARDS.failsLater);
      await world.settle();
    },
  ],
])("a year paid for %s free time that staff begin within it, and a failed renewal", async (_, plan, before) => {
  const tenant = await (await world.tenant()).buy("team_annual", 2);
  await tenant.useCard(CARDS.failsLater);
  await before(tenant);
  const { id, created } = await tenant.subscription();
  await world.stripe.subscriptions.update(id, { trial_end: created + 10 * DAY, proration_behavior: "none" });
  await world.advance(19 * DAY);
  expect([(await tenant.subscription()).status, await tier(tenant)]).toEqual(["past_due", plan]);
});

test("a year that was paid for outlasts a paid month within it, in which Stripe cancels over a debt", async () => {
  const tenant = await (await world.tenant()).buy("team_annual", 2);
  const { id, items } = await tenant.subscription();
  const [price] = (await world.stripe.prices.list({ lookup_keys: ["team_monthly"] })).data;
  const update = (quantity, proration_behavior) =>
    world.stripe.subscriptions.update(id, {
      items: [{ id: items.data[0].id, price: price.id, quantity }],
      ...(quantity === 2 && { billing_cycle_anchor: { type: "now" } }),
      proration_behavior,
    });
  await update(2, "none");
  await tenant.useCard(CARDS.failsLater);
  await update(5, "always_invoice");
  await world.advance(60 * DAY);
  expect(await tenant.status()).toMatchObject({ state: "ended", tier: "team" });
});

test("an invoice paid after Stripe cancelled gives its plan and seats for its time, unless it is refunded", async () => {
  const refunded = await cancelledByStripe();
  await pay(refunded.invoice);
  const [{ payment }] = (await world.stripe.invoicePayments.list({ invoice: refunded.invoice.id })).data;
  await world.stripe.refunds.create({ payment_intent: payment.payment_intent });
  await world.settle();
  expect(await tier(refunded.tenant)).toBe("free");

  const late = await cancelledByStripe();
  await pay(late.invoice);
  expect([await tier(late.tenant), ok(await late.tenant.v1("GET", "/members")).seat_cap]).toEqual(["team", 2]);
  await world.advanceTo(late.until, 1);
  expect(await tier(late.tenant)).toBe("free");
});

test("subscribing again for the same is billed from the end of that time, and is no trial", async () => {
  const { tenant, invoice, until } = await cancelledByStripe();
  await pay(invoice);
  await tenant.buy("team_annual", 2);
  expect(await tenant.status()).toMatchObject({ tier: "team", state: "active", period_end: until.toISOString() });
  expect(await tenant.paid()).toBe(2 * 38_400);
  expect((await tenant.ask(50, { preview: true })).body.error.code).toBe("ask_staff");
  expect((await world.renew(tenant)).amount_paid).toBe(38_400);
});

test.each(["before", "after"])(
  "time paid for twice is credited, the old invoice being paid %s the purchase",
  async (when) => {
    const { tenant, invoice, until } = await cancelledByStripe();
    if (when === "before") await pay(invoice);
    await tenant.buy("business_annual", 2);
    if (when === "after") await pay(invoice);
    const left = (until / 1000 - (await tenant.subscription()).start_date) / (until / 1000 - invoice.created);
    await tenant.sync();
    await world.settle();
    expect((await world.stripe.customers.retrieve(await tenant.customer())).balance).toBe(-Math.round(38_400 * left));
    expect(await tier(tenant)).toBe("business");
  },
);

test("cancelling at once, with nothing owed, still ends the plan at once", async () => {
  const tenant = await (await world.tenant()).buy("team_annual", 2);
  await stopBilling((await world.payer(tenant)).account);
  expect(await tier(tenant)).toBe("free");
});

test("a first bank debit that fails is mailed about", async () => {
  const tenant = await (await world.tenant()).buy("team_monthly", 2, { bank: "fails" });
  await world.advance(5 * DAY);
  const mail = await world.sql`select subject, text from demo_outbox where recipient = ${`${tenant.id}@example.com`}`;
  expect([...mail]).toEqual([
    { subject: "A payment of $40.00 failed", text: expect.stringContaining("has not started") },
  ]);
});

test("mail about losing access reaches the owners too, and whoever leaves can hand the invoice address on", async () => {
  const tenant = await world.tenant();
  const [founder, heir] = [
    await world.member(tenant, "admin", `${tenant.id}@example.com`),
    await world.member(tenant, "owner"),
  ];
  await failedRenewal(tenant, "team_monthly");
  const to = async (subject) =>
    (
      await world.sql`select recipient from demo_outbox where subject like ${subject} and recipient like ${`%${tenant.id}%`}`
    )[0].recipient;
  expect([await to("A payment of%"), await to("Welcome%")]).toEqual([`${founder.email}, ${heir.email}`, founder.email]);

  const manager = await world.payer(tenant);
  await expect(removeWithAddress(manager, founder.id, "stranger@example.com")).rejects.toThrow("address of an owner");
  await removeWithAddress(manager, founder.id, heir.email);
  await world.settle();
  expect((await world.stripe.customers.retrieve(await tenant.customer())).email).toBe(heir.email);
});

test("paid use does not spend the free allowance, nor give it back", async () => {
  const tenant = await world.tenant();
  ok(await tenant.use("fix", 2));
  await tenant.buy();
  const paid = ok(await tenant.use("fix", 50));
  await stopBilling((await world.payer(tenant)).account);
  ok(await tenant.v1("POST", `/usage/${paid.id}/refund`));
  expect(ok(await tenant.use("fix", 3))).toMatchObject({ used: 5, remaining: 0 });
  expect((await tenant.use("fix")).status).toBe(429);
});
