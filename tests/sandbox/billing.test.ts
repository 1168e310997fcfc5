import { describe, expect, it } from "vitest";
import { CARDS, DAY, HOUR, openBench } from "./bench";

describe("failed renewals", () => {
  it.each([
    ["cancel", "canceled"],
    ["unpaid", "unpaid"],
    ["past_due", "past_due"],
  ])("are tried five times in three weeks, and with %s end as %s", async (after_retries, status) => {
    const { stripe, subscribe, control, advance, latestInvoice } = await openBench();
    await control("settings", { after_retries });
    const { id, customer, created } = await subscribe();
    await control(`customers/${customer}/card`, { card: CARDS.failsLater });
    await advance(52 * DAY);
    const failures = (await stripe.charges.list({ customer })).data.filter((charge) => charge.status === "failed");
    expect(failures.map((charge) => (charge.created - created - HOUR) / DAY)).toEqual([51, 44, 38, 33, 30]);
    expect(await latestInvoice(id)).toMatchObject({ status: "open", attempt_count: 5, next_payment_attempt: null });
    expect((await stripe.subscriptions.retrieve(id)).status).toBe(status);
  });

  it("recover at the next retry once the card is replaced", async () => {
    const { stripe, checkout, control, advance } = await openBench();
    const { id, customer } = await checkout();
    await control(`checkout/${id}/pay`, { card: CARDS.good });
    await control(`customers/${customer}/card`, { card: CARDS.failsLater });
    await advance(31 * DAY);
    await control(`customers/${customer}/card`, { card: CARDS.good });
    expect((await stripe.subscriptions.list()).data).toMatchObject([{ status: "past_due" }]);
    await advance(3 * DAY);
    expect((await stripe.subscriptions.list()).data).toMatchObject([{ status: "active" }]);
  });

  it("leave the customer delinquent until the invoice is written off", async () => {
    const { stripe, subscribe, control, advance, latestInvoice } = await openBench();
    const { id, customer } = await subscribe();
    await control(`customers/${customer}/card`, { card: CARDS.failsLater });
    await advance(31 * DAY);
    expect(await stripe.customers.retrieve(customer)).toMatchObject({ delinquent: true });
    await stripe.invoices.markUncollectible((await latestInvoice(id)).id);
    expect(await stripe.customers.retrieve(customer)).toMatchObject({ delinquent: false });
  });

  it("that need authentication are paid on the hosted invoice", async () => {
    const { subscribe, control, advance, latestInvoice, eventTypes } = await openBench();
    const { id, customer } = await subscribe();
    await control(`customers/${customer}/card`, { card: CARDS.secureAlways });
    await advance(31 * DAY);
    const pay = `invoices/${(await latestInvoice(id)).id}/pay`;
    expect(await eventTypes()).toContain("invoice.payment_action_required");
    expect((await control(pay)).body.status).toBe("requires_action");
    expect((await control(pay, { authenticate: false })).status).toBe(402);
    expect((await control(pay, { authenticate: true })).body.status).toBe("paid");
  });
});

describe("amounts", () => {
  it("include tax when the price says so", async () => {
    const { subscribe, customer, price, latestInvoice } = await openBench();
    const items = [{ price: await price({ unit_amount: 1200, tax_behavior: "inclusive" }) }];
    const { id } = await subscribe({
      customer: await customer({ address: { country: "GB" } }),
      items,
      automatic_tax: { enabled: true },
    });
    expect(await latestInvoice(id)).toMatchObject({
      total: 1200,
      total_excluding_tax: 1000,
      total_taxes: [{ amount: 200 }],
    });
  });

  it("under the minimum charge wait on the customer's balance", async () => {
    const { stripe, subscribe, price, advance } = await openBench();
    const { id } = await subscribe({ items: [{ price: await price({ unit_amount: 30 }) }] });
    await advance(31 * DAY);
    expect((await stripe.invoices.list({ subscription: id })).data).toMatchObject([
      { amount_paid: 60 },
      { amount_paid: 0, ending_balance: 30 },
    ]);
  });

  it("of credit return to the customer when the invoice that used them is voided", async () => {
    const { stripe, subscribe, customer } = await openBench();
    const subscription = await subscribe({
      customer: await customer({ balance: -700 }),
      payment_behavior: "default_incomplete",
    });
    await stripe.invoices.voidInvoice(String(subscription.latest_invoice));
    const { data } = await stripe.customers.listBalanceTransactions(subscription.customer);
    expect(data.map(({ ending_balance }) => ending_balance)).toEqual([-700, 0, -700]);
    expect(data.map(({ type }) => type)).toEqual(["unapplied_from_invoice", "applied_to_invoice", "initial"]);
  });

  it("of credit are kept while a pause voids the invoices", async () => {
    const { stripe, subscribe, advance, latestInvoice } = await openBench();
    const { id, customer } = await subscribe();
    await stripe.customers.update(customer, { balance: -50_000 });
    await stripe.subscriptions.update(id, { pause_collection: { behavior: "void" } });
    await advance(31 * DAY);
    expect((await latestInvoice(id)).status).toBe("void");
    expect(await stripe.customers.retrieve(customer)).toMatchObject({ balance: -50_000 });
  });

  it("follow the subscription's currency, which a customer cannot mix with another", async () => {
    const { subscribe, price, latestInvoice } = await openBench();
    const items = [{ price: await price({ currency_options: { jpy: { unit_amount: 500 } } }) }];
    const { id, customer } = await subscribe({ items, currency: "jpy" });
    expect(await latestInvoice(id)).toMatchObject({ currency: "jpy", amount_paid: 500 });
    await expect(subscribe({ customer })).rejects.toMatchObject({ param: "currency" });
  });

  it("in a recurring preview leave out prorations", async () => {
    const { stripe, subscribe } = await openBench();
    const { id, items } = await subscribe();
    const subscription_details = { items: [{ id: items.data[0]?.id, quantity: 8 }] };
    expect(
      (await stripe.invoices.createPreview({ subscription: id, subscription_details, preview_mode: "recurring" }))
        .total,
    ).toBe(16_000);
  });
});

describe("a subscription", () => {
  it("can raise ten invoices a minute and twenty a day", async () => {
    const { stripe, subscribe, advance } = await openBench();
    const item = (await subscribe()).items.data[0]?.id ?? "";
    let quantity = 5;
    const raiseUntilRefused = async (): Promise<string> => {
      const error = await stripe.subscriptionItems
        .update(item, { quantity: quantity + 1, proration_behavior: "always_invoice" })
        .then(
          () => null,
          (thrown) => thrown,
        );
      if (error) return `${error.statusCode} at ${quantity}`;
      quantity++;
      return raiseUntilRefused();
    };
    expect(await raiseUntilRefused()).toBe("429 at 14");
    await advance(61);
    expect(await raiseUntilRefused()).toBe("429 at 24");
    await advance(HOUR);
    expect(await raiseUntilRefused()).toBe("429 at 24");
  });

  it.each([
    ["flexible", [5000]],
    ["classic", [-5000, 10_000]],
  ] as const)("in %s mode pays for the added half month when only its anchor is reset", async (type, amounts) => {
    const bench = await openBench();
    const clock = await bench.stripe.testHelpers.testClocks.create({ frozen_time: Date.UTC(2027, 3) / 1000 });
    const { id } = await bench.subscribe({
      customer: await bench.customer({ test_clock: clock.id }),
      billing_mode: { type },
    });
    await bench.stripe.testHelpers.testClocks.advance(clock.id, { frozen_time: clock.frozen_time + 15 * DAY });
    await bench.stripe.subscriptions.update(id, {
      billing_cycle_anchor: { type: "now" },
      proration_behavior: "always_invoice",
    });
    expect((await bench.latestInvoice(id)).lines.data.map(({ amount }) => amount)).toEqual(amounts);
  });

  it.each([
    ["flexible", "Free trial for 5 × Team", 10],
    ["classic", "Trial period for Team", 0],
  ] as const)(
    "in %s mode words its trial as %s, and dates a second one from day %i",
    async (type, description, day) => {
      const { stripe, subscribe, advance, latestInvoice } = await openBench();
      const { id, created } = await subscribe({ billing_mode: { type }, trial_period_days: 7 });
      expect((await latestInvoice(id)).lines.data).toMatchObject([{ description }]);
      await advance(10 * DAY);
      const { trial_start } = await stripe.subscriptions.update(id, { trial_end: created + 20 * DAY });
      expect(Math.floor((Number(trial_start) - created) / DAY)).toBe(day);
    },
  );

  it("that ends as planned stops collecting its drafts too", async () => {
    const { stripe, subscribe, advance, latestInvoice } = await openBench();
    const { id, created } = await subscribe();
    await advance(30 * DAY + 60);
    await stripe.subscriptions.update(id, { cancel_at: created + 30 * DAY + 600, proration_behavior: "none" });
    await advance(DAY);
    expect(await latestInvoice(id)).toMatchObject({ status: "draft", auto_advance: false });
  });

  it("cannot be resumed while its invoices are sent", async () => {
    const { stripe, subscribe, advance } = await openBench();
    const { id } = await subscribe({
      customer: (await stripe.customers.create()).id,
      trial_period_days: 7,
      trial_settings: { end_behavior: { missing_payment_method: "pause" } },
    });
    await advance(8 * DAY);
    await stripe.subscriptions.update(id, { collection_method: "send_invoice", days_until_due: 7 });
    await expect(stripe.subscriptions.resume(id)).rejects.toThrow("charged automatically");
  });

  it("gains and loses items, but keeps at least one", async () => {
    const { stripe, subscribe, price } = await openBench();
    const { id, items } = await subscribe();
    const added = await stripe.subscriptionItems.create({ subscription: id, price: await price(), quantity: 2 });
    await stripe.subscriptionItems.del(items.data[0]?.id ?? "");
    expect((await stripe.subscriptionItems.list({ subscription: id })).data).toMatchObject([
      { id: added.id, quantity: 2 },
    ]);
    await expect(stripe.subscriptionItems.del(added.id)).rejects.toMatchObject({ param: "items" });
  });

  it("paused after its trial raises no invoice, and resumes when the new period is paid", async () => {
    const bench = await openBench();
    const { stripe } = bench;
    const customer = (await stripe.customers.create()).id;
    const { id } = await bench.subscribe({
      customer,
      trial_period_days: 7,
      trial_settings: { end_behavior: { missing_payment_method: "pause" } },
    });
    await bench.advance(60 * DAY);
    await bench.control(`customers/${customer}/card`, { card: CARDS.good });
    expect((await stripe.subscriptions.update(id, { metadata: { note: "edited" } })).status).toBe("paused");
    const resuming = await stripe.subscriptions.resume(id);
    expect(resuming.status).toBe("paused");
    await stripe.invoices.pay(String(resuming.latest_invoice));
    expect([(await stripe.subscriptions.retrieve(id)).status, await bench.totals(id)]).toEqual(["active", [0, 10_000]]);
  });

  it("whose invoices are sent is active at once, and past due when one is overdue", async () => {
    const { stripe, subscribe, advance, latestInvoice } = await openBench();
    const { id, status } = await subscribe({ collection_method: "send_invoice", days_until_due: 10 });
    await advance(11 * DAY);
    expect([status, (await stripe.subscriptions.retrieve(id)).status]).toEqual(["active", "past_due"]);
    await stripe.invoices.pay((await latestInvoice(id)).id, { paid_out_of_band: true });
    expect((await stripe.subscriptions.retrieve(id)).status).toBe("active");
  });
});
