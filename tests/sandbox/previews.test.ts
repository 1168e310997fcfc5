import fc from "fast-check";
import type Stripe from "stripe";
import { expect, it, vi } from "vitest";
import { DAY, HOUR, openBench } from "./bench";

const step = fc.record({
  wait: fc.integer({ min: 60, max: 40 * DAY }),
  plan: fc.constantFrom(0, 1, 2),
  quantity: fc.integer({ min: 1, max: 500 }),
  proration_behavior: fc.constantFrom("always_invoice", "create_prorations", "none"),
});

const history = fc.record({
  type: fc.constantFrom("classic", "flexible"),
  coupon: fc.constantFrom<Stripe.CouponCreateParams>(
    { percent_off: 12.5, duration: "forever" },
    { percent_off: 30, duration: "once" },
    { amount_off: 777, currency: "usd", duration: "repeating", duration_in_months: 2 },
  ),
  trial_period_days: fc.constantFrom(0, 14),
  steps: fc.array(step, { minLength: 1, maxLength: 6 }),
});

it("after any history of changes, the money collected is what the invoices add up to, and the next one was foretold", async () => {
  const { stripe, price, customer, subscribe, latestInvoice } = await openBench();
  const plans = [
    await price(),
    await price({ unit_amount: 3999 }),
    await price({ unit_amount: 19_200, recurring: { interval: "year" } }),
  ];
  const logged = vi.spyOn(console, "error");

  const holds = fc.asyncProperty(history, async ({ type, coupon, trial_period_days, steps }) => {
    let now = Date.UTC(2028, 0, 31) / 1000;
    const clock = await stripe.testHelpers.testClocks.create({ frozen_time: now });
    const advanceTo = async (time: number): Promise<void> => {
      now = time;
      await stripe.testHelpers.testClocks.advance(clock.id, { frozen_time: time });
    };
    const payer = await customer({ test_clock: clock.id, address: { country: "DE" } });
    const { id, items } = await subscribe({
      customer: payer,
      items: [{ price: plans[0] }],
      automatic_tax: { enabled: true },
      billing_mode: { type },
      discounts: [{ coupon: (await stripe.coupons.create(coupon)).id }],
      trial_period_days,
    });
    for (const { wait, plan, quantity, proration_behavior } of steps) {
      await advanceTo(now + wait);
      await stripe.subscriptions.update(id, {
        items: [{ id: items.data[0]?.id, price: plans[plan], quantity }],
        proration_behavior,
      });
    }
    await advanceTo(now + 2 * HOUR);

    const preview = await stripe.invoices.createPreview({ subscription: id });
    await advanceTo(preview.created + HOUR);
    expect(await latestInvoice(id)).toMatchObject({ status: "paid", created: preview.created, total: preview.total });

    const invoices = (await stripe.invoices.list({ customer: payer, limit: 100 })).data;
    const charges = (await stripe.charges.list({ customer: payer, limit: 100 })).data;
    const balance =
      invoices.reduce((sum, { total }) => sum + total, 0) - charges.reduce((sum, { amount }) => sum + amount, 0);
    expect(await stripe.customers.retrieve(payer)).toMatchObject({ balance });
  });
  await fc.assert(holds, { numRuns: 40 });
  expect(logged).not.toHaveBeenCalled();
});
