import { describe, expect, it } from "vitest";
import { amountsOf, DAY, HOUR, itemOf, RENEWAL, SLOW, START, useAccount } from "./account";

const account = useAccount();
const HALFWAY = START + 15 * DAY;
const invoiceNow = { proration_behavior: "always_invoice" } as const;
const oncePaid = { ...invoiceNow, payment_behavior: "pending_if_incomplete" } as const;

describe.each(["flexible", "classic"] as const)("in %s mode", SLOW, (type) => {
  it.each([
    ["seats", "team", 8],
    ["plan", "business", 5],
    ["interval", "annual", 5],
  ] as const)(
    "a change of %s charges what its preview said, given the same proration_date",
    async (_, plan, quantity) => {
      const { stripe, prices } = account;
      const coupon = await account.coupon({ percent_off: 15, duration: "forever" });
      const { id, item, customer, advanceTo, latestInvoice } = await account.subscribe({
        billing_mode: { type },
        discounts: [{ coupon }],
      });
      await stripe.customers.createBalanceTransaction(customer, { amount: -300, currency: "usd" });
      const proration_date = START + 10 * DAY + 4321;
      await advanceTo(proration_date);
      const change = { ...invoiceNow, proration_date, items: [{ id: item, price: prices[plan], quantity }] };

      const preview = await stripe.invoices.createPreview({ subscription: id, subscription_details: change });
      await advanceTo(proration_date + 600);
      await stripe.subscriptions.update(id, { ...change, ...oncePaid });

      expect(preview.amount_due).toBe(preview.total - 300);
      expect(await latestInvoice()).toMatchObject({
        status: "paid",
        billing_reason: "subscription_update",
        amount_paid: preview.amount_due,
      });
    },
  );

  it("older pending items join an always_invoice update only if the mode is flexible", async () => {
    const { id, item, advanceTo, latestInvoice } = await account.subscribe({ billing_mode: { type } });
    await advanceTo(HALFWAY);
    await account.stripe.subscriptions.update(id, {
      items: [{ id: item, quantity: 6 }],
      proration_behavior: "create_prorations",
    });
    await account.stripe.subscriptions.update(id, { items: [{ id: item, quantity: 7 }], ...invoiceNow });
    expect((await latestInvoice()).total).toBe(type === "flexible" ? 2000 : 1000);
  });

  it("a switch to yearly restarts the cycle only if the mode is classic", async () => {
    const { id, item, advanceTo } = await account.subscribe({ billing_mode: { type } });
    await advanceTo(HALFWAY);
    const updated = await account.stripe.subscriptions.update(id, {
      items: [{ id: item, price: account.prices.annual, quantity: 5 }],
    });
    expect(updated.billing_cycle_anchor).toBe(type === "classic" ? HALFWAY : START);
  });
});

describe("prorations", SLOW, () => {
  it("credit the whole old quantity and charge the whole new one, on the next invoice by default", async () => {
    const { id, item, advanceTo, latestInvoice } = await account.subscribe();
    await advanceTo(HALFWAY);
    await account.stripe.subscriptions.update(id, { items: [{ id: item, quantity: 8 }] });
    const preview = await account.stripe.invoices.createPreview({ subscription: id });
    await advanceTo(RENEWAL + 2 * HOUR);
    expect(amountsOf(preview)).toEqual([-5000, 8000, 16_000]);
    expect(await latestInvoice()).toMatchObject({ status: "paid", amount_paid: 19_000 });
  });

  it("turn a reduction into customer credit", async () => {
    const { id, item, customer, advanceTo, latestInvoice } = await account.subscribe();
    await advanceTo(HALFWAY);
    await account.stripe.subscriptions.update(id, { items: [{ id: item, quantity: 2 }], ...invoiceNow });
    expect(await latestInvoice()).toMatchObject({ total: -3000, amount_due: 0, status: "paid" });
    expect(await account.stripe.customers.retrieve(customer)).toMatchObject({ balance: -3000 });
  });

  it("show older pending items in a preview that a pending update then leaves out", async () => {
    const { id, item, customer, advanceTo, latestInvoice } = await account.subscribe();
    await advanceTo(HALFWAY);
    await account.stripe.subscriptions.update(id, { items: [{ id: item, quantity: 6 }] });
    const items = [{ id: item, quantity: 7 }];
    const preview = await account.stripe.invoices.createPreview({
      subscription: id,
      subscription_details: { items, ...invoiceNow },
    });
    await account.stripe.subscriptions.update(id, { items, ...oncePaid });
    expect([preview.total, (await latestInvoice()).total]).toEqual([2000, 1000]);
    expect((await account.stripe.invoiceItems.list({ customer, pending: true })).data).toHaveLength(2);
  });

  it("refuse a proration_date from before the renewal", async () => {
    const { id, item, advanceTo } = await account.subscribe();
    await advanceTo(RENEWAL + 60);
    const update = account.stripe.subscriptions.update(id, {
      items: [{ id: item, quantity: 6 }],
      proration_date: RENEWAL - 60,
    });
    await expect(update).rejects.toMatchObject({ statusCode: 400, param: "proration_date" });
  });
});

describe("items", SLOW, () => {
  it("fall back to a quantity of 1 when the price changes alone", async () => {
    const { id, item } = await account.subscribe();
    const updated = await account.stripe.subscriptions.update(id, {
      items: [{ id: item, price: account.prices.business }],
    });
    expect(itemOf(updated).quantity).toBe(1);
  });

  it("can be deleted by an update that waits for payment", async () => {
    const { team, business } = account.prices;
    const { id, subscription } = await account.subscribe({ items: [{ price: team }, { price: business }] });
    const items = subscription.items.data.map((item) =>
      item.price.id === team ? { id: item.id, quantity: 9 } : { id: item.id, deleted: true },
    );
    const updated = await account.stripe.subscriptions.update(id, { items, ...oncePaid });
    expect(updated.items.data).toMatchObject([{ price: { id: team }, quantity: 9 }]);
  });

  it("are added, not replaced, when the id is left out", async () => {
    const { id } = await account.subscribe();
    const updated = await account.stripe.subscriptions.update(id, {
      items: [{ price: account.prices.business, quantity: 5 }],
    });
    expect(updated.items.data).toHaveLength(2);
  });
});

describe("an update whose payment fails", SLOW, () => {
  async function declinedUpgrade(): Promise<Awaited<ReturnType<typeof account.subscribe>>> {
    const subscriber = await account.subscribe();
    await subscriber.useCard("pm_card_chargeCustomerFail");
    await account.stripe.subscriptions.update(subscriber.id, {
      items: [{ id: subscriber.item, quantity: 8 }],
      ...oncePaid,
    });
    return subscriber;
  }

  it("takes effect anyway by default, and leaves the subscription past due", async () => {
    const { id, item, useCard } = await account.subscribe();
    await useCard("pm_card_chargeCustomerFail");
    const updated = await account.stripe.subscriptions.update(id, {
      items: [{ id: item, quantity: 8 }],
      ...invoiceNow,
    });
    expect([updated.status, itemOf(updated).quantity]).toEqual(["past_due", 8]);
  });

  it("waits under pending_if_incomplete, and applies when its invoice is paid", async () => {
    const { reload, useCard, latestInvoice } = await declinedUpgrade();
    const waiting = await reload();
    expect([waiting.status, itemOf(waiting).quantity, waiting.pending_update?.expires_at]).toEqual([
      "active",
      5,
      START + 23 * HOUR,
    ]);
    await useCard("pm_card_visa");
    await account.stripe.invoices.pay((await latestInvoice()).id);
    const applied = await reload();
    expect([applied.pending_update, itemOf(applied).quantity]).toEqual([null, 8]);
  });

  it("lapses after 23 hours, and its invoice is voided", async () => {
    const { reload, advanceTo, latestInvoice } = await declinedUpgrade();
    const { id } = await latestInvoice();
    await advanceTo(START + DAY);
    const lapsed = await reload();
    expect([lapsed.pending_update, itemOf(lapsed).quantity]).toEqual([null, 5]);
    expect((await account.stripe.invoices.retrieve(id)).status).toBe("void");
  });

  it("is replaced by a newer one, which voids the first invoice", async () => {
    const { id, item, latestInvoice } = await declinedUpgrade();
    const first = await latestInvoice();
    const updated = await account.stripe.subscriptions.update(id, { items: [{ id: item, quantity: 9 }], ...oncePaid });
    expect(updated.pending_update?.subscription_items?.[0]?.quantity).toBe(9);
    expect((await account.stripe.invoices.retrieve(first.id)).status).toBe("void");
  });

  it("cannot carry a setting that a pending update does not support", async () => {
    const { id, item } = await account.subscribe();
    const update = account.stripe.subscriptions.update(id, {
      items: [{ id: item, quantity: 8 }],
      description: "Eight",
      ...oncePaid,
    });
    await expect(update).rejects.toMatchObject({ statusCode: 400 });
  });
});

describe("discounts", SLOW, () => {
  it("survive an empty array and are cleared by an empty string", async () => {
    const coupon = await account.coupon({ percent_off: 50, duration: "forever" });
    const { id } = await account.subscribe({ discounts: [{ coupon }] });
    const { subscriptions, invoices } = account.stripe;
    expect((await subscriptions.update(id, { discounts: [] })).discounts).toHaveLength(1);
    expect((await invoices.createPreview({ subscription: id })).total).toBe(5000);
    expect((await invoices.createPreview({ subscription: id, discounts: "" })).total).toBe(10_000);
    expect((await subscriptions.update(id, { discounts: "" })).discounts).toEqual([]);
  });

  it("of 100% need no payment method", async () => {
    const coupon = await account.coupon({ percent_off: 100, duration: "forever" });
    const { subscription, latestInvoice } = await account.subscribe({ card: null, discounts: [{ coupon }] });
    expect(subscription.status).toBe("active");
    expect(await latestInvoice()).toMatchObject({ status: "paid", total: 0 });
  });
});
