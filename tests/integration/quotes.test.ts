import { describe, expect, test } from "vitest";
import { stopBilling } from "@/lib/flows/subscriptions/cancel";
import { addPromotionCode } from "@/lib/flows/subscriptions/promotion";
import { CARDS, DAY, ok } from "../support/client";
import { useWorld } from "../support/world";

const world = useWorld();
const subscriber = async (...purchase) => (await world.tenant()).buy(...purchase);
const policy = (changes) => world.useCatalog((catalog) => Object.assign(catalog.policy, changes));

/** Quotes, lets time pass, confirms, and checks both the charge and the next invoice against the quote. */
async function expectQuoteKept(tenant, change) {
  await world.advance(9 * DAY + 4321);
  const before = await tenant.paid();
  const quote = await tenant.quote(change);
  await world.advance(14 * 60);
  const result = ok(await tenant.apply(change, quote));
  expect((await tenant.paid()) - before).toBe(quote.amount_due);
  expect((await tenant.status()).period_end).toBe(quote.next_invoice.date);
  const [{ next_amount }] =
    await world.sql`select next_amount from subscriptions where tenant_id = ${tenant.id} and current`;
  expect(Number(next_amount)).toBe(quote.next_invoice.amount);
  await world.renew(tenant);
  expect((await tenant.paid()) - before - quote.amount_due).toBe(quote.next_invoice.amount);
  return { ...quote, ...result };
}

const CHANGES = [8, "business_monthly", "team_annual"];

describe.each(CHANGES)("the quote for %s equals the charge", (change) => {
  test("as time passes between preview and confirm", async () => {
    const tenant = await subscriber();
    const quote = await expectQuoteKept(tenant, change);
    expect(quote).toMatchObject({ status: "updated", currency: "usd", lines: [{ quantity: 5 }, {}] });
    expect(quote.amount_due).toBe(quote.lines[0].amount + quote.lines[1].amount);
    expect(quote.amount_due).toBeGreaterThan(3000);
    expect(await tenant.status()).toMatchObject(change === 8 ? { seats: 8 } : { seats: 5, price_id: change });
  });

  test("with a discount, tax and credit", async () => {
    policy({ tax: true });
    const promotion_code = await world.promotionCode({ percent_off: 23, duration: "repeating", duration_in_months: 3 });
    const tenant = await subscriber("team_monthly", 5, { card: CARDS.good, promotion_code, country: "DE" });
    await world.stripe.customers.createBalanceTransaction(await tenant.customer(), { amount: -777, currency: "usd" });
    const quote = await expectQuoteKept(tenant, change);
    expect(quote.tax).toBeGreaterThan(0);
    expect(quote.amount_due).toBe(quote.total - 777);
  });

  test("with an older item pending", async () => {
    const tenant = await subscriber();
    const { id, customer } = await tenant.subscription();
    await world.stripe.invoiceItems.create({ customer, subscription: id, amount: 4200, currency: "usd" });
    expect((await expectQuoteKept(tenant, change)).lines).toHaveLength(2);
  });

  test("with a code for one invoice", async () => {
    const tenant = await subscriber();
    await addPromotionCode(
      (await world.payer(tenant)).account,
      await world.promotionCode({ amount_off: 500, currency: "usd", duration: "once" }),
    );
    await expectQuoteKept(tenant, change);
  });

  test("in classic billing mode", async () => {
    const tenant = await world.tenant();
    await tenant.checkout("team_monthly", 1);
    const customer = await tenant.customer();
    const card = await world.stripe.paymentMethods.attach("pm_card_visa", { customer });
    const [price] = (await world.stripe.prices.list({ lookup_keys: ["team_monthly"] })).data;
    await world.stripe.subscriptions.create({
      customer,
      default_payment_method: card.id,
      billing_mode: { type: "classic" },
      items: [{ price: price.id, quantity: 5 }],
    });
    await world.advance(9 * DAY);
    const quote = await tenant.quote(change);
    await world.advance(600);
    ok(await tenant.apply(change, quote));
    expect(await tenant.paid()).toBe(10_000 + quote.amount_due);
    expect((await world.renew(tenant)).amount_paid).toBe(quote.next_invoice.amount);
  });
});

test("the catalog can put increases on the next invoice, but never a switch to annual", async () => {
  policy({ increases: "next_invoice" });
  const tenant = await subscriber();
  await tenant.change(6);
  const deferred = await expectQuoteKept(tenant, "business_monthly");
  expect(deferred).toMatchObject({ status: "updated", amount_due: 0 });
  expect(deferred.next_invoice.amount).toBeGreaterThan(24_000 + deferred.total);
  await tenant.change(7);
  expect((await expectQuoteKept(tenant, "business_annual")).amount_due).toBeGreaterThan(200_000);
});

test("the catalog can apply a reduction now, with credit, but annual to monthly still waits", async () => {
  policy({ reductions: "now" });
  const tenant = await subscriber("business_monthly", 5);
  const reduction = await expectQuoteKept(tenant, 4);
  expect(reduction).toMatchObject({
    status: "updated",
    amount_due: 0,
    next_invoice: { amount: 16_000 + reduction.total },
  });
  expect(reduction.total).toBeLessThan(0);
  expect((await (await subscriber("team_annual", 2)).change("business_monthly")).status).toBe("scheduled");
});

test.each([
  ["business_monthly", 3, { seats: 3, price_id: "business_monthly" }, 12_000],
  ["business_monthly", "team_monthly", { seats: 5, price_id: "team_monthly" }, 10_000],
  ["business_annual", "business_monthly", { seats: 5, price_id: "business_monthly" }, 20_000],
])(
  "from %s, the reduction to %s waits for the renewal and costs what was quoted",
  async (from, change, then, amount) => {
    const tenant = await subscriber(from, 5);
    await world.advance(from.endsWith("annual") ? 60 * DAY : 0.1);
    const quote = await expectQuoteKept(tenant, change);
    expect(quote).toMatchObject({
      status: "scheduled",
      amount_due: 0,
      lines: [],
      effective_at: quote.next_invoice.date,
      next_invoice: { amount },
    });
    expect(await tenant.status()).toMatchObject({ ...then, planned: null });
    expect((await world.renew(tenant)).amount_paid).toBe(amount);
  },
);

describe("a quote is refused with 409, and a fresh one offered", () => {
  async function expectStale(tenant, change, quote, reason) {
    const before = await tenant.paid();
    for (const attempt of [1, 2]) {
      const { status, body } = await tenant.apply(change, quote);
      expect([status, body.error.code, body.error.details.reason]).toEqual([409, "quote_stale", reason]);
      expect(await tenant.paid()).toBe(before);
      if (attempt === 2) ok(await tenant.apply(change, body.error.details.quote));
    }
  }

  test("for a date that was not issued", async () => {
    const tenant = await subscriber();
    const { proration_date } = await tenant.quote(8);
    await expectStale(tenant, 8, { proration_date: proration_date + 20 * DAY }, "not_issued");
  });

  test("for a date issued for another change", async () => {
    const tenant = await subscriber();
    await expectStale(tenant, 80, await tenant.quote(6), "not_issued");
  });

  test("for a date issued to another tenant", async () => {
    const [tenant, other] = [await subscriber(), await subscriber()];
    await expectStale(tenant, 8, await other.quote(8), "not_issued");
  });

  test("after 15 minutes", async () => {
    const tenant = await subscriber();
    const quote = await tenant.quote(8);
    await world.advance(15 * 60 + 1);
    await expectStale(tenant, 8, quote, "expired");
  });

  test("after a change that we have not heard of", async () => {
    const tenant = await subscriber();
    const quote = await tenant.quote(8);
    await world.delivery("drop");
    const { id, items } = await tenant.subscription();
    await world.stripe.subscriptions.update(id, {
      items: [{ id: items.data[0].id, quantity: 6 }],
      proration_behavior: "none",
    });
    await expectStale(tenant, 8, quote, "changed");
  });

  test("after its credit was taken away", async () => {
    const tenant = await subscriber();
    await world.stripe.customers.update(await tenant.customer(), { balance: -1000 });
    const quote = await tenant.quote(8);
    await world.stripe.customers.update(await tenant.customer(), { balance: 0 });
    await expectStale(tenant, 8, quote, "changed");
  });

  test("after a renewal", async () => {
    const tenant = await subscriber();
    await world.advanceTo((await tenant.status()).period_end, -120);
    const quote = await tenant.quote(8);
    await world.advance(300);
    await expectStale(tenant, 8, quote, "changed");
  });
});

test("confirming many times, at once and later, changes and charges once", async () => {
  const tenant = await subscriber();
  const quote = await tenant.quote(8);
  const replies = await Promise.all(Array.from({ length: 12 }, () => tenant.apply(8, quote)));
  await world.advance(2 * DAY);
  for (const reply of [...replies, await tenant.apply(8, quote)]) expect(reply.body).toEqual({ status: "updated" });
  expect(await tenant.paid()).toBe(10_000 + quote.amount_due);
  expect((await world.ledger(tenant)).filter((type) => /quote|seats_changed/.test(type))).toHaveLength(2);
});

test("of two different quotes confirmed at once, one is applied", async () => {
  const tenant = await subscriber();
  const quotes = [await tenant.quote(8), await tenant.quote("business_monthly")];
  const replies = await Promise.all([tenant.apply(8, quotes[0]), tenant.apply("business_monthly", quotes[1])]);
  expect(replies.map(({ status }) => status).sort()).toEqual([200, 409]);
  expect(await tenant.paid()).toBe(10_000 + quotes[replies.findIndex(({ status }) => status === 200)].amount_due);
});

test("a change whose reply Stripe loses is read back, and charged once", async () => {
  const tenant = await subscriber();
  const quote = await tenant.quote(8);
  world.sandbox.addFault({ method: "POST", path: /^\/v1\/subscriptions\//, kind: "lose_reply", times: Infinity });
  expect((await tenant.apply(8, quote)).body).toEqual({ status: "updated" });
  expect(await tenant.paid()).toBe(10_000 + quote.amount_due);
});

test("while Stripe is down the status still reads, actions say so, and the same quote works afterwards", async () => {
  const tenant = await subscriber();
  const quote = await tenant.quote(8);
  world.sandbox.addFault({ path: /^\/v1/, kind: "server_error", times: Infinity });
  expect((await tenant.status()).tier).toBe("team");
  for (const { status, body } of [await tenant.apply(8, quote), await tenant.ask(9, { preview: true })]) {
    expect([status, body.error.code]).toEqual([503, "stripe_unavailable"]);
  }
  world.sandbox.clearFaults();
  expect((await tenant.apply(8, quote)).body).toEqual({ status: "updated" });
});

test.each([CARDS.failsLater, CARDS.authenticates])(
  "with the card %s the old plan stays until the invoice is paid",
  async (card) => {
    const tenant = await subscriber();
    await tenant.useCard(card);
    const quote = await tenant.change("business_monthly");
    expect(quote).toMatchObject({
      status: "payment_required",
      payment_url: expect.stringContaining(world.sandbox.url),
    });
    expect(await tenant.status()).toMatchObject({ tier: "team", status: "active" });
    expect((await tenant.apply("business_monthly", quote)).body.status).toBe("payment_required");

    ok(await world.control(`invoices/${(await tenant.invoices())[0].id}/pay`, { card: CARDS.good }));
    await world.settle();
    expect(await tenant.status()).toMatchObject({ tier: "business", seats: 5 });
    expect((await tenant.apply("business_monthly", quote)).body.status).toBe("updated");
    expect(await tenant.paid()).toBe(10_000 + quote.amount_due);
  },
);

test("Stripe's limit of invoices a day is met with a clear refusal, before any quote", async () => {
  const tenant = await subscriber("team_monthly", 1);
  for (let seats = 2; seats <= 19; seats++) {
    ok(await tenant.apply(seats, await tenant.quote(seats)));
    if (seats % 5 === 0) await world.advance(120);
  }
  expect(await tenant.ask(20, { preview: true })).toMatchObject({
    status: 429,
    body: { error: { code: "too_many_changes" } },
  });
  await world.advance(DAY);
  expect((await tenant.change(20)).status).toBe("updated");
});

test("nothing is applied without a quote, or quoted without a change", async () => {
  const tenant = await subscriber();
  expect((await tenant.ask(8, {})).body.error.details.field).toBe("proration_date");
  expect((await tenant.ask(5, { preview: true })).body.error.code).toBe("nothing_to_change");
  expect((await tenant.ask(501, { preview: true })).body.error.code).toBe("seats_out_of_range");
  expect((await (await world.tenant()).ask(2, { preview: true })).body.error.code).toBe("no_subscription");
});

test("a cancellation that lands between the last read and a change to annual is brought to staff", async () => {
  const [raced, calm] = [await subscriber(), await subscriber()];
  const { id, items } = await raced.subscription();
  const quote = await raced.quote("team_annual");
  world.sandbox.addFault({ method: "POST", path: new RegExp(id), kind: "rate_limit", times: 1 });
  const applying = raced.apply("team_annual", quote);
  await expect
    .poll(() => world.sandbox.requests.some(({ path, status }) => path.includes(id) && status === 429))
    .toBe(true);
  await world.stripe.subscriptions.update(id, { cancel_at: items.data[0].current_period_end });
  ok(await applying);
  await calm.change("team_annual");
  expect(await world.alerts(raced)).toMatchObject([{ kind: "quote_overtaken", data: { quoted: quote.amount_due } }]);
  expect(await world.alerts(calm)).toEqual([]);
});

test.each([
  ["a quote", /create_preview/, "no_subscription", (tenant) => tenant.ask(8, { preview: true })],
  ["a confirmation", /create_preview/, "quote_stale", (tenant, quote) => tenant.apply(3, quote)],
  ["a planned change", /schedules/, "quote_stale", (tenant, quote) => tenant.apply(3, quote)],
  ["a cancellation", /subscriptions\/sub_/, "no_subscription", (tenant) => tenant.billing("cancel")],
])(
  "%s that Stripe refuses because staff have just cancelled is told so, and is no 502",
  async (name, path, code, ask) => {
    if (name === "a confirmation") policy({ reductions: "now" });
    const tenant = await subscriber();
    const [{ id }, quote] = [await tenant.subscription(), await tenant.quote(3)];
    const known = world.sandbox.requests.length;
    world.sandbox.addFault({ method: "POST", path, kind: "rate_limit", times: 1 });
    const asking = ask(tenant, quote);
    await expect.poll(() => world.sandbox.requests.slice(known).some(({ status }) => status === 429)).toBe(true);
    await world.stripe.subscriptions.cancel(id);
    expect((await asking).body.error.code).toBe(code);
  },
);

test("staff hear once when Stripe stops taxing a subscription", async () => {
  policy({ tax: true });
  const tenant = await subscriber("team_monthly", 5, { card: CARDS.good, country: "DE" });
  await world.stripe.customers.update(await tenant.customer(), { address: "" });
  expect((await world.renew(tenant)).amount_paid).toBe(10_000);
  await tenant.sync();
  expect(await world.alerts(tenant)).toMatchObject([
    { kind: "tax_stopped", data: { reason: "requires_location_inputs" } },
  ]);
});

test("a one-time coupon that a proration uses up is not taken off the renewal too", async () => {
  world.useCatalog(({ policy }) => Object.assign(policy, { increases: "next_invoice" }));
  const tenant = await (await world.tenant()).buy("team_monthly", 5);
  const coupon = await world.stripe.coupons.create({ percent_off: 20, duration: "once" });
  await world.stripe.subscriptions.update((await tenant.subscription()).id, { discounts: [{ coupon: coupon.id }] });
  await world.advance(10 * DAY);
  const { next_invoice } = await tenant.change(8);
  expect((await world.renew(tenant)).amount_paid).toBe(next_invoice.amount);
});

test("what is owed at a cancellation at once is invoiced and charged then, not an hour later", async () => {
  world.useCatalog(({ policy }) => Object.assign(policy, { increases: "next_invoice" }));
  const tenant = await (await world.tenant()).buy("team_monthly", 5);
  const { total } = await tenant.change(8);
  await stopBilling((await world.payer(tenant)).account);
  expect(ok(await tenant.v1("GET", "/invoices")).invoices[0]).toMatchObject({ status: "paid", amount_paid: total });
});
