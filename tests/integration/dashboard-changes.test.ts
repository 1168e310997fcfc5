import { expect, test } from "vitest";
import { CARDS, DAY } from "../support/client";
import { useWorld } from "../support/world";

const world = useWorld();
const strangePrice = async () => {
  const product = await world.stripe.products.create({ name: "Something else" });
  return world.stripe.prices.create({
    product: product.id,
    currency: "usd",
    unit_amount: 700,
    recurring: { interval: "month" },
  });
};
const catalogPrice = async (key) => (await world.stripe.prices.list({ lookup_keys: [key] })).data[0].id;

test("a price the catalog does not know keeps the last known plan, and alerts once", async () => {
  const tenant = await (await world.tenant()).buy("business_monthly", 3);
  const { id, items } = await tenant.subscription();
  const price = (await strangePrice()).id;
  await world.stripe.subscriptions.update(id, { items: [{ id: items.data[0].id, price, quantity: 3 }] });
  await world.settle();
  expect(await tenant.sync()).toMatchObject({ tier: "business", price_id: price });
  expect(await world.alerts(tenant)).toMatchObject([{ kind: "unknown_price", data: { price } }]);
});

test("an item added beside the plan changes neither plan nor seats", async () => {
  const tenant = await (await world.tenant()).buy();
  await world.stripe.subscriptions.update((await tenant.subscription()).id, {
    items: [{ price: (await strangePrice()).id, quantity: 40 }],
  });
  await world.settle();
  expect(await tenant.status()).toMatchObject({ tier: "team", seats: 5 });
});

test("of two subscriptions the better one counts, staff are told, and ending one leaves the other", async () => {
  const tenant = await (await world.tenant()).buy();
  const first = await tenant.subscription();
  const second = await world.stripe.subscriptions.create({
    customer: first.customer,
    default_payment_method: first.default_payment_method,
    items: [{ price: await catalogPrice("business_monthly"), quantity: 2 }],
  });
  await world.settle();
  expect((await tenant.status()).tier).toBe("business");
  expect(await world.alerts(tenant)).toMatchObject([{ kind: "duplicate_subscription" }]);
  await world.stripe.subscriptions.cancel(second.id);
  await world.settle();
  expect(await tenant.status()).toMatchObject({ tier: "team", seats: 5 });
});

test("a cancellation takes effect at its moment, with no event", async () => {
  const tenant = await (await world.tenant()).buy();
  await world.stripe.subscriptions.update((await tenant.subscription()).id, { cancel_at_period_end: true });
  await world.settle();
  await world.delivery("drop");
  const { cancel_at } = await tenant.status();
  await world.advanceTo(cancel_at, -60);
  expect((await tenant.status()).tier).toBe("team");
  await world.advance(61);
  expect((await tenant.status()).tier).toBe("free");
});

test("grace runs from the first failed attempt, however late we hear of it", async () => {
  const tenant = await (await world.tenant()).buy();
  await tenant.useCard(CARDS.failsLater);
  await world.delivery("drop");
  await world.advanceTo((await tenant.status()).period_end, 6 * DAY);
  expect(await tenant.sync()).toMatchObject({ tier: "team", status: "past_due" });
  await world.advance(2 * DAY);
  expect((await tenant.feature("custom_agent_rules")).body.error.code).toBe("subscription_past_due");
  expect((await tenant.sync()).tier).toBe("free");
});

test("a deleted customer ends the plan, and the next purchase makes a new one", async () => {
  const tenant = await (await world.tenant()).buy();
  const deleted = await tenant.customer();
  await world.stripe.customers.del(deleted);
  await world.settle();
  expect((await tenant.status()).tier).toBe("free");
  await tenant.buy("business_monthly", 1);
  expect((await tenant.status()).tier).toBe("business");
  expect(await tenant.customer()).not.toBe(deleted);
  expect(await world.ledger(tenant)).toEqual(
    expect.arrayContaining(["customer.lost", "subscription.ended", "customer.recovered"]),
  );
});

test("a customer that Stripe does not know is relinked by its metadata", async () => {
  const tenant = await (await world.tenant()).buy();
  await world.sql`update customers set id = 'cus_unknown' where tenant_id = ${tenant.id}`;
  await world.sql`update invoices set customer_id = 'cus_unknown' where tenant_id = ${tenant.id}`;
  expect((await tenant.sync()).tier).toBe("team");
  expect(await tenant.customers()).toHaveLength(1);
  expect(await world.alerts(tenant)).toMatchObject([{ kind: "customer_recovered", data: { how: "relinked" } }]);
});

test("what was stored in another mode gives nothing", async () => {
  const tenant = await (await world.tenant()).buy();
  await world.sql`update subscriptions set mode = 'live' where tenant_id = ${tenant.id}`;
  expect((await tenant.status()).tier).toBe("free");
});
