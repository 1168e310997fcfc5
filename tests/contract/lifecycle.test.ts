import { describe, expect, it } from "vitest";
import { DAY, HOUR, itemOf, RENEWAL, SLOW, START, useAccount } from "./account";

const account = useAccount();

describe("a renewal", SLOW, () => {
  it("moves the period first, and is paid about an hour later", async () => {
    const { advanceTo, reload, latestInvoice } = await account.subscribe();
    await advanceTo(RENEWAL + 60);
    expect(itemOf(await reload())).toMatchObject({
      current_period_start: RENEWAL,
      current_period_end: RENEWAL + 31 * DAY,
    });
    expect(await latestInvoice()).toMatchObject({ status: "draft", billing_reason: "subscription_cycle" });
    await advanceTo(RENEWAL + 2 * HOUR);
    expect(await latestInvoice()).toMatchObject({ status: "paid", amount_paid: 10_000 });
  });

  it("that fails leaves the subscription past due until the invoice is paid", async () => {
    const { stripe } = account;
    const { advanceTo, reload, latestInvoice, useCard } = await account.subscribe();
    await useCard("pm_card_chargeCustomerFail");
    await advanceTo(RENEWAL + 2 * HOUR);
    const { id, status } = await latestInvoice();
    expect([status, (await reload()).status]).toEqual(["open", "past_due"]);

    await expect(stripe.invoices.pay(id)).rejects.toMatchObject({ statusCode: 402, code: "card_declined" });
    expect((await latestInvoice()).attempt_count).toBe(1);
    const [payment] = (await stripe.invoicePayments.list({ invoice: id })).data;
    const charges = await stripe.charges.list({ payment_intent: String(payment?.payment.payment_intent) });
    expect(charges.data.map((charge) => charge.status)).toEqual(["failed", "failed"]);

    await useCard("pm_card_visa");
    await stripe.invoices.pay(id);
    expect((await reload()).status).toBe("active");
  });

  it("is voided while collection is paused, and the status stays active", async () => {
    const { id, advanceTo, reload, latestInvoice } = await account.subscribe();
    await account.stripe.subscriptions.update(id, {
      pause_collection: { behavior: "void", resumes_at: RENEWAL + 5 * DAY },
    });
    await advanceTo(RENEWAL + 2 * HOUR);
    expect([(await reload()).status, (await latestInvoice()).status]).toEqual(["active", "void"]);
    await advanceTo(RENEWAL + 6 * DAY);
    expect((await reload()).pause_collection).toBeNull();
  });
});

describe("an unpaid first invoice", SLOW, () => {
  it("leaves the subscription incomplete, and expired after 23 hours", async () => {
    const { subscription, advanceTo, reload, latestInvoice } = await account.subscribe({
      card: "pm_card_chargeCustomerFail",
    });
    expect(subscription.status).toBe("incomplete");
    await advanceTo(START + DAY);
    expect([(await reload()).status, (await latestInvoice()).status]).toEqual(["incomplete_expired", "void"]);
  });
});

describe("cancelling", SLOW, () => {
  it("at the period's end keeps the subscription active until then, with no next invoice", async () => {
    const { id, advanceTo, reload } = await account.subscribe();
    const ending = await account.stripe.subscriptions.update(id, { cancel_at_period_end: true });
    expect(ending).toMatchObject({ status: "active", cancel_at: RENEWAL, canceled_at: START });
    await expect(account.stripe.invoices.createPreview({ subscription: id })).rejects.toMatchObject({
      code: "invoice_upcoming_none",
    });
    await advanceTo(RENEWAL + 60);
    expect(await reload()).toMatchObject({ status: "canceled", canceled_at: START, ended_at: RENEWAL });
  });

  it.each([
    [{ cancel_at_period_end: true }, { cancel_at_period_end: false }],
    [{ cancel_at: RENEWAL }, { cancel_at: "" }],
  ] as const)("with %o is undone by %o", async (cancel, undo) => {
    const { id } = await account.subscribe();
    await account.stripe.subscriptions.update(id, cancel);
    expect(await account.stripe.subscriptions.update(id, undo)).toMatchObject({
      cancel_at: null,
      cancel_at_period_end: false,
      canceled_at: null,
    });
  });

  it("at once with invoice_now still collects the pending prorations", async () => {
    const { id, item, customer, advanceTo } = await account.subscribe();
    await account.stripe.subscriptions.update(id, { items: [{ id: item, quantity: 6 }] });
    await advanceTo(START + HOUR);
    await account.stripe.subscriptions.cancel(id, { prorate: false, invoice_now: true });
    await advanceTo(START + DAY);
    expect((await account.stripe.invoices.list({ customer })).data[0]).toMatchObject({
      status: "paid",
      amount_paid: 2000,
    });
  });

  it("at once discards pending prorations, and hides the subscription from the default list", async () => {
    const { subscriptions, invoiceItems } = account.stripe;
    const { id, item, customer } = await account.subscribe();
    await subscriptions.update(id, { items: [{ id: item, quantity: 6 }] });
    await subscriptions.cancel(id);
    expect((await invoiceItems.list({ customer, pending: true })).data).toEqual([]);
    expect((await subscriptions.list({ customer })).data).toEqual([]);
    expect((await subscriptions.list({ customer, status: "all" })).data).toHaveLength(1);
    await expect(subscriptions.update(id, { cancel_at_period_end: false })).rejects.toMatchObject({ statusCode: 400 });
  });
});

describe("a trial", SLOW, () => {
  const TRIAL_END = START + 14 * DAY;

  it("opens with a paid zero invoice, and charges a full period when it ends", async () => {
    const { subscription, advanceTo, reload, latestInvoice } = await account.subscribe({ trial_period_days: 14 });
    expect(subscription).toMatchObject({ status: "trialing", trial_end: TRIAL_END, billing_cycle_anchor: TRIAL_END });
    expect(await latestInvoice()).toMatchObject({ status: "paid", total: 0 });
    await advanceTo(TRIAL_END + 2 * HOUR);
    expect([(await reload()).status, (await latestInvoice()).amount_paid]).toEqual(["active", 10_000]);
  });

  it("charges nothing for a change of plan", async () => {
    const { id, item, latestInvoice } = await account.subscribe({ trial_period_days: 14 });
    const items = [{ id: item, price: account.prices.business, quantity: 5 }];
    const updated = await account.stripe.subscriptions.update(id, { items, proration_behavior: "always_invoice" });
    expect([updated.status, (await latestInvoice()).total]).toEqual(["trialing", 0]);
  });

  it.each([
    ["cancel", "canceled"],
    ["pause", "paused"],
    ["create_invoice", "past_due"],
  ] as const)("without a card, set to %s, ends as %s", async (missing_payment_method, status) => {
    const { advanceTo, reload } = await account.subscribe({
      card: null,
      trial_period_days: 14,
      trial_settings: { end_behavior: { missing_payment_method } },
    });
    await advanceTo(TRIAL_END + 2 * HOUR);
    expect((await reload()).status).toBe(status);
  });
});
