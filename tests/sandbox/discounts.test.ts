import type Stripe from "stripe";
import { describe, expect, it } from "vitest";
import { type Bench, DAY, openBench } from "./bench";

describe("discounts", () => {
  it.each<[Stripe.CouponCreateParams, number[]]>([
    [{ percent_off: 25, duration: "once" }, [7500, 10_000, 10_000]],
    [{ amount_off: 1500, currency: "usd", duration: "repeating", duration_in_months: 2 }, [8500, 8500, 10_000]],
    [{ amount_off: 99_999, currency: "usd", duration: "forever" }, [0, 0, 0]],
  ])("from %j give three invoices of %j", async (coupon, expected) => {
    const bench = await openBench();
    const { id } = await bench.subscribe({ discounts: [{ coupon: (await bench.stripe.coupons.create(coupon)).id }] });
    await bench.advance(62 * DAY);
    expect(await bench.totals(id)).toEqual(expected);
  });

  it("are not redeemed by a preview, and stop at a code's limit", async () => {
    const { stripe, subscribe } = await openBench();
    const promotion = { type: "coupon", coupon: (await stripe.coupons.create({ percent_off: 50 })).id } as const;
    const discounts = [
      { promotion_code: (await stripe.promotionCodes.create({ promotion, code: "HALF", max_redemptions: 1 })).id },
    ];
    const { id } = await subscribe();
    expect((await stripe.invoices.createPreview({ subscription: id, discounts })).total).toBe(5000);
    await stripe.subscriptions.update(id, { discounts });
    expect((await stripe.promotionCodes.list({ code: "half" })).data).toMatchObject([
      { times_redeemed: 1, active: false },
    ]);
    await expect(subscribe({ discounts })).rejects.toMatchObject({ statusCode: 400 });
  });
});

describe("a promotion code", () => {
  async function codeFor(
    { stripe }: Bench,
    params: Partial<Stripe.PromotionCodeCreateParams>,
    terms: Stripe.CouponCreateParams = {},
  ): Promise<Stripe.PromotionCode> {
    const { id: coupon } = await stripe.coupons.create({ percent_off: 50, ...terms });
    return stripe.promotionCodes.create({ promotion: { type: "coupon", coupon }, ...params });
  }

  it.each<[string, Partial<Stripe.SubscriptionCreateParams>]>([
    ["has paid", {}],
    ["had a trial", { trial_period_days: 7 }],
    ["began a payment", { payment_behavior: "default_incomplete" }],
  ])("for first-time customers is refused to one who %s", async (_, earlier) => {
    const bench = await openBench();
    const discounts = [
      { promotion_code: (await codeFor(bench, { restrictions: { first_time_transaction: true } })).id },
    ];
    const { customer } = await bench.subscribe(earlier);
    await expect(bench.subscribe({ customer, discounts })).rejects.toMatchObject({
      code: "promotion_code_customer_not_first_time",
    });
    expect(await bench.totals((await bench.subscribe({ discounts })).id)).toEqual([5000]);
  });

  it("with a minimum amount is taken by a new subscription, and never by an update", async () => {
    const bench = await openBench();
    const restrictions = { minimum_amount: 1000, minimum_amount_currency: "usd" };
    const discounts = [{ promotion_code: (await codeFor(bench, { restrictions })).id }];
    expect(await bench.totals((await bench.subscribe({ discounts })).id)).toEqual([5000]);
    await expect(bench.stripe.subscriptions.update((await bench.subscribe()).id, { discounts })).rejects.toMatchObject({
      param: "discounts[0][promotion_code]",
    });
  });

  it("inherits its coupon's expiry, and cannot exceed its limits", async () => {
    const bench = await openBench();
    const terms = { redeem_by: Date.UTC(2028, 0) / 1000, max_redemptions: 5 };
    expect((await codeFor(bench, {}, terms)).expires_at).toBe(terms.redeem_by);
    for (const [param, value] of Object.entries({
      expires_at: terms.redeem_by + 1,
      max_redemptions: 6,
      code: "NO_GOOD",
    }))
      await expect(codeFor(bench, { [param]: value }, terms)).rejects.toMatchObject({ param });
  });
});
