import { expect, test } from "vitest";
import { repairLink } from "@/lib/flows/subscriptions/dunning";
import { CARDS, DAY, ok } from "../support/client";
import { useWorld } from "../support/world";

const world = useWorld();

async function overdue(card = CARDS.failsLater) {
  const tenant = await (await world.tenant()).buy();
  await tenant.useCard(card);
  await world.renew(tenant);
  return tenant;
}

test.each([
  ["cancel", "canceled", "feature_not_available"],
  ["unpaid", "unpaid", "subscription_inactive"],
  ["past_due", "past_due", "subscription_past_due"],
])(
  "when retries end in %s, neither they nor the next renewal give access back",
  async (after_retries, status, code) => {
    ok(await world.control("settings", { after_retries }));
    const tenant = await overdue();
    for (const days of [7.1, 2, 6, 7, 10]) {
      await world.advance(days * DAY);
      expect((await tenant.status()).tier).toBe("free");
    }
    expect([(await tenant.status()).status, (await tenant.feature("custom_agent_rules")).body.error.code]).toEqual([
      status,
      code,
    ]);
    if (status === "canceled") return;
    await tenant.useCard(CARDS.good);
    await world.settle();
    expect(await tenant.status()).toMatchObject({ tier: "team", status: "active" });
  },
);

test("a card that only the customer has takes over from the subscription's, and pays at once", async () => {
  const tenant = await overdue();
  const { id, customer } = await tenant.subscription();
  const bad = await world.stripe.paymentMethods.attach("pm_card_chargeCustomerFail", { customer });
  await world.stripe.subscriptions.update(id, { default_payment_method: bad.id });
  await world.settle();
  const good = await world.stripe.paymentMethods.attach("pm_card_mastercard", { customer });
  await world.stripe.customers.update(customer, { invoice_settings: { default_payment_method: good.id } });
  await world.settle();
  expect([(await tenant.status()).status, await tenant.paid()]).toEqual(["active", 20_000]);
  expect((await world.renew(tenant)).status).toBe("paid");
});

test("a later failure gets a grace period of its own", async () => {
  const tenant = await overdue();
  await world.advance(6 * DAY);
  await tenant.useCard(CARDS.good);
  await world.settle();
  await tenant.useCard(CARDS.failsLater);
  await world.renew(tenant);
  await world.advance(6 * DAY);
  expect((await tenant.status()).state).toBe("grace");
});

test("repair leads to the payment that needs authentication, and otherwise to a new card", async () => {
  const waiting = await overdue(CARDS.authenticates);
  expect(await repairLink(await world.payer(waiting), "en")).toBe((await waiting.invoices())[0].hosted_invoice_url);
  const declined = await overdue();
  expect(await (await fetch(await repairLink(await world.payer(declined), "ar"))).text()).toContain("Save card");
});

test("the catalog sets the grace period, and can cancel after it", async () => {
  world.useCatalog(({ policy }) => Object.assign(policy, { grace_days: 2, after_grace: "cancel" }));
  const tenant = await overdue();
  for (const status of ["past_due", "canceled"]) {
    await world.advance(1.5 * DAY);
    await world.sweep();
    expect((await tenant.subscription()).status).toBe(status);
  }
});

test("a seat paid for between a renewal and its charge does not hide that the renewal then failed", async () => {
  const tenant = await (await world.tenant()).buy();
  await world.advanceTo((await tenant.status()).period_end, 600);
  await tenant.change(6);
  await tenant.useCard(CARDS.failsLater);
  await world.advance(3600);
  expect(await tenant.status()).toMatchObject({ status: "active", state: "grace" });
  await world.advance(7 * DAY);
  expect((await tenant.status()).tier).toBe("free");
  await tenant.useCard(CARDS.good);
  await world.settle();
  expect(await tenant.status()).toMatchObject({ tier: "team", state: "active" });
});

test("a debit that is tried again gives no access, also where a credit has made the subscription active", async () => {
  world.useCatalog(({ plans }) => Object.assign(plans.team, { trial: { days: 14 } }));
  const tenant = await (await world.tenant()).buy("team_monthly", 4, { bank: "fails" });
  await world.renew(tenant);
  await world.advance(4 * DAY);
  const { id, items } = await tenant.subscription();
  const fewer = [{ id: items.data[0].id, quantity: 2 }];
  await world.stripe.subscriptions.update(id, { items: fewer, proration_behavior: "always_invoice" });
  await world.advance(13 * DAY);
  expect(await tenant.sync()).toMatchObject({ status: "active", tier: "free" });
});

test("a bank debit's grace period starts when it fails, not when it was sent", async () => {
  world.useCatalog(({ plans }) => Object.assign(plans.team, { trial: { days: 14 } }));
  const tenant = await (await world.tenant()).buy("team_monthly", 1, { bank: "fails" });
  await world.renew(tenant);
  await world.advance(4 * DAY);
  await world.advance(6 * DAY);
  expect((await tenant.status()).state).toBe("grace");
  await world.advance(1.1 * DAY);
  expect((await tenant.sync()).tier).toBe("free");
});
