import type Stripe from "stripe";
import { describe, expect, it } from "vitest";
import { type Bench, CARDS, DAY, HOUR, openBench } from "./bench";

type Scheduled = Bench & {
  id: string;
  payer: string;
  item: string;
  start: number;
  plan(
    next?: Partial<Stripe.SubscriptionScheduleUpdateParams.Phase>,
    params?: Stripe.SubscriptionScheduleUpdateParams,
  ): Promise<unknown>;
};

/** `plan` gives the subscription two phases: ten days as it is, and then two months with three seats. */
async function scheduled(): Promise<Scheduled> {
  const bench = await openBench();
  const price = await bench.price();
  const { id, customer, created: start, items } = await bench.subscribe({ items: [{ price, quantity: 5 }] });
  const schedule = await bench.stripe.subscriptionSchedules.create({ from_subscription: id });
  const plan: Scheduled["plan"] = (next, params) =>
    bench.stripe.subscriptionSchedules.update(schedule.id, {
      phases: [
        { start_date: start, end_date: start + 10 * DAY, items: [{ price, quantity: 5 }] },
        { end_date: start + 61 * DAY, items: [{ price, quantity: 3 }], ...next },
      ],
      ...params,
    });
  return { ...bench, id, payer: customer, item: items.data[0]?.id ?? "", start, plan };
}

describe("a schedule", () => {
  it("that ends in cancellation sets cancel_at only in its last phase", async () => {
    const { stripe, id, start, plan, advance } = await scheduled();
    await plan({}, { end_behavior: "cancel" });
    expect((await stripe.subscriptions.retrieve(id)).cancel_at).toBeNull();
    await advance(11 * DAY);
    expect((await stripe.subscriptions.retrieve(id)).cancel_at).toBe(start + 61 * DAY);
    await advance(51 * DAY);
    expect((await stripe.subscriptions.retrieve(id)).ended_at).toBe(start + 61 * DAY);
  });

  it("expires a pending update when its phase changes", async () => {
    const { stripe, item, payer, plan, control, advance, eventTypes } = await scheduled();
    await plan();
    await control(`customers/${payer}/card`, { card: CARDS.failsLater });
    await advance(10 * DAY - HOUR);
    await stripe.subscriptionItems.update(item, {
      quantity: 9,
      proration_behavior: "always_invoice",
      payment_behavior: "pending_if_incomplete",
    });
    await advance(2 * HOUR);
    expect(await eventTypes()).toContain("customer.subscription.pending_update_expired");
  });

  it("is aborted when its subscription is cancelled for not paying", async () => {
    const { payer, plan, control, advance, eventTypes } = await scheduled();
    await plan();
    await control(`customers/${payer}/card`, { card: CARDS.failsLater });
    await advance(52 * DAY);
    expect((await eventTypes()).filter((type) => type.startsWith("subscription_schedule"))).toEqual([
      "subscription_schedule.aborted",
    ]);
  });

  it("refuses a trial with a new anchor, or with a second end", async () => {
    const { start, plan } = await scheduled();
    await expect(plan({ trial: true, billing_cycle_anchor: "phase_start" })).rejects.toMatchObject({
      param: "phases[1][billing_cycle_anchor]",
    });
    await expect(plan({ trial: true, trial_end: start + 20 * DAY })).rejects.toMatchObject({
      param: "phases[1][trial_end]",
    });
  });

  it("on a test clock is listed only for its customer", async () => {
    const { stripe, subscribe, customer } = await openBench();
    const clock = await stripe.testHelpers.testClocks.create({ frozen_time: 1_800_000_000 });
    const subscription = await subscribe({ customer: await customer({ test_clock: clock.id }) });
    await stripe.subscriptionSchedules.create({ from_subscription: subscription.id });
    expect((await stripe.subscriptionSchedules.list()).data).toEqual([]);
    expect((await stripe.subscriptionSchedules.list({ customer: subscription.customer })).data).toHaveLength(1);
  });
});
