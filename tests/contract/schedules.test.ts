import type Stripe from "stripe";
import { describe, expect, it } from "vitest";
import { amountsOf, DAY, HOUR, itemOf, RENEWAL, SLOW, START, type Subscriber, useAccount } from "./account";

const account = useAccount();

/** Plans three Team seats from the period's end. */
async function planReduction({ id, subscription }: Subscriber): Promise<Stripe.SubscriptionSchedule> {
  const { subscriptionSchedules: schedules } = account.stripe;
  const { price, current_period_end } = itemOf(subscription);
  const schedule = await schedules.create({ from_subscription: id });
  return schedules.update(schedule.id, {
    proration_behavior: "none",
    phases: [
      { start_date: START, end_date: current_period_end, items: [{ price: price.id, quantity: 5 }] },
      {
        duration: { interval: "month" },
        items: [{ price: account.prices.team, quantity: 3 }],
        proration_behavior: "none",
      },
    ],
  });
}

describe("a schedule", SLOW, () => {
  it("is created from a subscription with no other setting", async () => {
    const { id } = await account.subscribe();
    const creation = account.stripe.subscriptionSchedules.create({ from_subscription: id, end_behavior: "release" });
    await expect(creation).rejects.toMatchObject({ statusCode: 400 });
  });

  it("lands its change at the renewal, and lets go only after the last phase", async () => {
    const subscriber = await account.subscribe();
    const schedule = await planReduction(subscriber);
    expect(itemOf(await subscriber.reload()).quantity).toBe(5);
    expect((await account.stripe.invoices.createPreview({ subscription: subscriber.id })).total).toBe(6000);

    await subscriber.advanceTo(RENEWAL + 2 * HOUR);
    expect(amountsOf(await subscriber.latestInvoice())).toEqual([6000]);
    expect((await subscriber.reload()).schedule).toBe(schedule.id);
    await subscriber.advanceTo(RENEWAL + 32 * DAY);
    expect(await subscriber.reload()).toMatchObject({ schedule: null, status: "active" });
  });

  it("moves a yearly subscription to monthly at the year's end", async () => {
    const subscriber = await account.subscribe({ items: [{ price: account.prices.annual, quantity: 5 }] });
    await planReduction(subscriber);
    const yearEnd = itemOf(subscriber.subscription).current_period_end;
    await subscriber.advanceTo(yearEnd + 2 * HOUR);
    expect(itemOf(await subscriber.reload())).toMatchObject({
      current_period_start: yearEnd,
      current_period_end: yearEnd + 30 * DAY,
    });
    expect((await subscriber.latestInvoice()).amount_paid).toBe(6000);
  });

  it("keeps a collection method that its phases do not restate", async () => {
    const sent = { collection_method: "send_invoice", days_until_due: 45 } as const;
    const subscriber = await account.subscribe(sent);
    await planReduction(subscriber);
    await subscriber.advanceTo(RENEWAL + 60);
    expect(await subscriber.reload()).toMatchObject(sent);
  });

  it("does not change the preview of an update that restarts the cycle", async () => {
    const subscriber = await account.subscribe();
    await planReduction(subscriber);
    await subscriber.advanceTo(START + DAY);
    const preview = await account.stripe.invoices.createPreview({
      subscription: subscriber.id,
      subscription_details: {
        items: [{ id: subscriber.item, quantity: 8 }],
        billing_cycle_anchor: { type: "now" },
        proration_behavior: "none",
      },
    });
    expect(amountsOf(preview)).toEqual([16_000]);
  });

  it("overwrites seats that were added after it was made", async () => {
    const subscriber = await account.subscribe();
    await planReduction(subscriber);
    await subscriber.advanceTo(START + DAY);
    await account.stripe.subscriptions.update(subscriber.id, {
      items: [{ id: subscriber.item, quantity: 9 }],
      proration_behavior: "none",
    });
    await subscriber.advanceTo(RENEWAL + 60);
    expect(itemOf(await subscriber.reload()).quantity).toBe(3);
  });

  it("clears a discount that its phases do not restate", async () => {
    const coupon = await account.coupon({ percent_off: 10, duration: "forever" });
    const subscriber = await account.subscribe({ discounts: [{ coupon }] });
    await planReduction(subscriber);
    expect((await subscriber.reload()).discounts).toEqual([]);
  });

  it("blocks cancelling at the period's end until it is released", async () => {
    const subscriber = await account.subscribe();
    const schedule = await planReduction(subscriber);
    const cancel = (): Promise<Stripe.Subscription> =>
      account.stripe.subscriptions.update(subscriber.id, { cancel_at_period_end: true });
    await expect(cancel()).rejects.toMatchObject({ statusCode: 400 });
    await account.stripe.subscriptionSchedules.release(schedule.id);
    expect(await cancel()).toMatchObject({ status: "active", schedule: null, cancel_at: RENEWAL });
  });

  it("ends the subscription when it is cancelled", async () => {
    const subscriber = await account.subscribe();
    await account.stripe.subscriptionSchedules.cancel((await planReduction(subscriber)).id);
    expect((await subscriber.reload()).status).toBe("canceled");
  });
});
