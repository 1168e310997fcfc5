import { CARDS, DAY, ok } from "../support/client";

const edit = async (demo, tenant, change) => demo.stripe.subscriptions.update((await tenant.subscription()).id, change);
const failing = async (tenant) => (await tenant.buy()).useCard(CARDS.failsLater);
const PAUSE = { pause_collection: { behavior: "void" } };

/** How a new tenant gets into each state. The name begins with the state that the API then reports. */
export const STATES = {
  none: async () => {},
  "none-granted": (_, tenant) => tenant.v1("POST", "/grants", { plan: "enterprise", reason: "A contract" }),
  processing: (_, tenant) => tenant.buy("team_monthly", 5, { bank: "succeeds" }),
  incomplete: async (demo, tenant) => {
    await tenant.buy("team_monthly", 5, { bank: "fails" });
    await demo.advance(5 * DAY);
  },
  trialing: async (demo, tenant) => {
    const { start_date } = await (await tenant.buy("business_monthly")).subscription();
    await edit(demo, tenant, { trial_end: start_date + 14 * DAY, proration_behavior: "none" });
  },
  active: (_, tenant) => tenant.buy("business_annual", 120),
  "active-planned": async (demo, tenant) => {
    await tenant.buy("business_monthly");
    const coupon = await demo.stripe.coupons.create({ percent_off: 20, duration: "repeating", duration_in_months: 3 });
    await edit(demo, tenant, { discounts: [{ coupon: coupon.id }] });
    await demo.stripe.customers.createBalanceTransaction(await tenant.customer(), { amount: -777, currency: "usd" });
    await tenant.change("team_monthly");
  },
  "active-declined": async (_, tenant) => {
    await failing(tenant);
    await tenant.change("business_monthly");
  },
  "active-over-seats": async (demo, tenant) => {
    const { items } = await (await tenant.buy("team_monthly", 5, { card: CARDS.disputed })).subscription();
    await edit(demo, tenant, { items: [{ id: items.data[0].id, quantity: 1 }], proration_behavior: "none" });
  },
  canceling: async (_, tenant) => ok(await (await tenant.buy()).billing("cancel")),
  grace: async (demo, tenant) => {
    await failing(tenant);
    await demo.advance(32 * DAY);
  },
  past_due: async (demo, tenant) => {
    await failing(tenant);
    await demo.advance(40 * DAY);
  },
  inactive: async (demo, tenant) => {
    ok(await demo.control("settings", { after_retries: "unpaid" }));
    await failing(tenant);
    await demo.advance(55 * DAY);
  },
  pausing: async (demo, tenant) => edit(demo, await tenant.buy(), PAUSE),
  paused: async (demo, tenant) => {
    await edit(demo, await tenant.buy(), PAUSE);
    await demo.advance(32 * DAY);
  },
  ended: async (demo, tenant) => demo.stripe.subscriptions.cancel((await (await tenant.buy()).subscription()).id),
};
