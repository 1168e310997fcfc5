import { describe, expect, it } from "vitest";
import { CARDS, DAY, openBench } from "./bench";

describe("paying for a session", () => {
  it("makes a subscription with the chosen quantity, metadata and card", async () => {
    const { stripe, checkout, control, eventTypes } = await openBench();
    const { id, customer } = await checkout({ subscription_data: { metadata: { tenant: "a" } } });
    const { body } = await control(`checkout/${id}/pay`, { card: CARDS.good, quantity: 7 });
    expect(body).toEqual({ status: "complete", redirect_url: expect.stringContaining(`?session=${id}`) });
    expect(
      await stripe.checkout.sessions.retrieve(id, { expand: ["subscription.default_payment_method", "line_items"] }),
    ).toMatchObject({
      payment_status: "paid",
      amount_total: 14_000,
      url: null,
      line_items: { data: [{ quantity: 7, amount_total: 14_000 }] },
      subscription: {
        status: "active",
        metadata: { tenant: "a" },
        default_payment_method: { card: { last4: "4242" } },
      },
    });
    expect(await stripe.customers.retrieve(String(customer))).toMatchObject({
      invoice_settings: { default_payment_method: null },
    });
    expect(await eventTypes()).toEqual(
      expect.arrayContaining(["checkout.session.completed", "customer.subscription.created", "invoice.paid"]),
    );
    expect((await control(`checkout/${id}/pay`, { card: CARDS.good })).status).toBe(400);
  });

  it.each([
    [{ card: CARDS.declined }, 402, { error: { code: "card_declined", decline_code: "generic_decline" } }],
    [{ card: "4000000000009995" }, 402, { error: { decline_code: "insufficient_funds" } }],
    [{ card: "4000000000000069" }, 402, { error: { code: "expired_card" } }],
    [{ card: CARDS.failsLater }, 402, { error: { code: "card_declined" } }],
    [{ card: "4111" }, 402, { error: { code: "incorrect_number" } }],
    [{}, 402, { error: { code: "incomplete_number" } }],
    [{ card: CARDS.secureAlways }, 200, { status: "requires_action" }],
    [
      { card: CARDS.secureAlways, authenticate: false },
      402,
      { error: { code: "payment_intent_authentication_failure" } },
    ],
    [{ card: CARDS.good, quantity: 501 }, 400, { error: { param: "quantity" } }],
    [{ card: CARDS.good, promotion_code: "NONE" }, 400, { error: { param: "promotion_code" } }],
  ])("with %j answers %i, and leaves it open with no subscription", async (payment, status, body) => {
    const { stripe, checkout, control } = await openBench();
    const { id } = await checkout();
    expect(await control(`checkout/${id}/pay`, payment)).toMatchObject({ status, body });
    expect((await stripe.checkout.sessions.retrieve(id)).status).toBe("open");
    expect((await stripe.subscriptions.list({ status: "all" })).data).toEqual([]);
  });

  it.each([
    [CARDS.secureOnce, "active"],
    [CARDS.secureAlways, "past_due"],
  ])("with the authenticated card %s renews as %s", async (card, status) => {
    const { stripe, checkout, control, advance } = await openBench();
    await control(`checkout/${(await checkout()).id}/pay`, { card, authenticate: true });
    await advance(31 * DAY);
    expect((await stripe.subscriptions.list()).data).toMatchObject([{ status }]);
  });

  it("needs no card for a trial or a full discount when one is collected only if required", async () => {
    const { stripe, checkout, control } = await openBench();
    const coupon = await stripe.coupons.create({ percent_off: 100, duration: "forever" });
    await stripe.promotionCodes.create({ code: "FREE", promotion: { type: "coupon", coupon: coupon.id } });
    const trial = await checkout({
      payment_method_collection: "if_required",
      subscription_data: { trial_period_days: 14 },
    });
    const free = await checkout({ payment_method_collection: "if_required", allow_promotion_codes: true });
    await control(`checkout/${trial.id}/pay`);
    await control(`checkout/${free.id}/pay`, { promotion_code: "free" });
    expect((await stripe.checkout.sessions.list({ expand: ["data.subscription"] })).data).toMatchObject([
      { payment_status: "paid", amount_total: 0, subscription: { status: "active" } },
      { payment_status: "paid", subscription: { status: "trialing" } },
    ]);
    const [discounted] = (await stripe.subscriptions.list({ status: "active", expand: ["data.discounts"] })).data;
    expect(discounted?.discounts).toMatchObject([{ checkout_session: null }]);
  });

  it.each([
    [{ country: "DE" }, 11_900],
    [{ country: "DE", tax_id: "DE123456789" }, 10_000],
    [{ country: "BR" }, 10_000],
  ])("from %j with automatic tax costs %i", async (buyer, total) => {
    const { stripe, checkout, control } = await openBench();
    await expect(checkout({ automatic_tax: { enabled: true } })).rejects.toMatchObject({
      code: "customer_tax_location_invalid",
    });
    const { id } = await checkout({
      automatic_tax: { enabled: true },
      tax_id_collection: { enabled: true },
      customer_update: { address: "auto", name: "auto" },
    });
    await control(`checkout/${id}/pay`, { card: CARDS.good, ...buyer });
    expect((await stripe.charges.list()).data).toMatchObject([{ amount: total }]);
  });

  it.each([
    ["succeeds", "paid", "succeeded"],
    ["fails", "void", "failed"],
  ])("by a bank debit that %s is active at once, and later has a %s invoice", async (bank, status, event) => {
    const { stripe, checkout, control, advance, latestInvoice, eventTypes } = await openBench();
    const { id } = await checkout();
    await control(`checkout/${id}/pay`, { bank });
    const session = await stripe.checkout.sessions.retrieve(id);
    const subscription = String(session.subscription);
    expect([
      session.payment_status,
      (await latestInvoice(subscription)).status,
      (await stripe.paymentIntents.list()).data[0]?.status,
    ]).toEqual(["unpaid", "open", "processing"]);
    await advance(5 * DAY);
    expect([
      (await latestInvoice(subscription)).status,
      (await stripe.subscriptions.retrieve(subscription)).status,
    ]).toEqual([status, "active"]);
    expect(await eventTypes()).toContain(`checkout.session.async_payment_${event}`);
  });
});

it("a session expires after a day", async () => {
  const { stripe, checkout, control, advance } = await openBench();
  const { id } = await checkout();
  await advance(DAY);
  expect((await stripe.checkout.sessions.list({ status: "expired" })).data).toMatchObject([{ id, url: null }]);
  expect((await control(`checkout/${id}/pay`, { card: CARDS.good })).status).toBe(400);
});
