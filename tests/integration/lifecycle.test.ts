import { describe, expect, test } from "vitest";
import { runAs } from "@/lib/base/operation";
import { setUpStripe } from "@/lib/flows/setup/setup";
import { pauseSubscription, unpauseSubscription } from "@/lib/flows/subscriptions/pause";
import { addPromotionCode, removeDiscount } from "@/lib/flows/subscriptions/promotion";
import { deleteTenant } from "@/lib/flows/tenants/delete";
import { updateDetails } from "@/lib/flows/tenants/details";
import { readOverview } from "@/lib/stores/access/overview";
import { CARDS, DAY, ok } from "../support/client";
import { useWorld } from "../support/world";

const world = useWorld();
const subscriber = async (...purchase) => (await world.tenant()).buy(...purchase);
const accountOf = async (tenant) => (await world.payer(tenant)).account;
const refusal = ({ body }) => body.error?.code;

describe("cancelling", () => {
  test("keeps the plan to the period's end, passes on the reason, and allows a new subscription afterwards", async () => {
    const tenant = await subscriber();
    const { cancel_at, period_end } = ok(await tenant.billing("cancel", { reason: "Too dear" }));
    expect(cancel_at).toBe(period_end);
    expect((await tenant.subscription()).cancellation_details.comment).toBe("Too dear");
    ok(await tenant.billing("cancel"));
    await world.advanceTo(cancel_at, -60);
    expect((await tenant.status()).tier).toBe("team");
    await world.advance(120);
    expect((await tenant.status()).tier).toBe("free");
    expect(refusal(await tenant.billing("resume"))).toBe("no_subscription");
    expect(await (await tenant.buy("business_monthly", 1)).status()).toMatchObject({
      tier: "business",
      cancel_at: null,
    });
    expect(await tenant.customers()).toHaveLength(1);
  });

  test.each(["here", "by cancel_at, as the portal does"])("can be undone when it was done %s", async (where) => {
    const tenant = await subscriber();
    const { id, items } = await tenant.subscription();
    if (where === "here") ok(await tenant.billing("cancel"));
    else
      await world.stripe.subscriptions.update(id, {
        cancel_at: items.data[0].current_period_end,
        proration_behavior: "none",
      });
    expect(refusal(await tenant.ask(3, { preview: true }))).toBe("resume_first");
    expect(ok(await tenant.billing("resume")).cancel_at).toBeNull();
    expect((await world.renew(tenant)).amount_paid).toBe(10_000);
  });

  test("while overdue ends at once, and until then nothing else can be bought", async () => {
    const tenant = await subscriber();
    await tenant.useCard(CARDS.failsLater);
    await world.renew(tenant);
    expect(await tenant.status()).toMatchObject({ tier: "team", status: "past_due" });
    expect(refusal(await tenant.ask(9, { preview: true }))).toBe("payment_overdue");
    expect(refusal(await tenant.billing("checkout", { price_id: "team_monthly" }))).toBe("payment_overdue");
    expect(ok(await tenant.billing("cancel"))).toMatchObject({ tier: "free", status: "canceled" });
  });

  test("still collects seats that were put on the next invoice", async () => {
    world.useCatalog((catalog) => Object.assign(catalog.policy, { increases: "next_invoice" }));
    const tenant = await subscriber();
    const { total } = await tenant.change(50);
    ok(await tenant.billing("cancel"));
    await world.renew(tenant);
    expect(await tenant.paid()).toBe(10_000 + total);
  });
});

describe("pausing", () => {
  const allow = () => world.useCatalog((catalog) => Object.assign(catalog.policy, { max_pause_months: 3 }));
  const inDays = async (days) => new Date(+(await world.now()) + days * DAY * 1000);

  test("is refused unless the catalog allows it, and beyond its limit", async () => {
    const account = await accountOf(await subscriber());
    await expect(pauseSubscription(account, await inDays(40))).rejects.toMatchObject({ code: "pause_not_allowed" });
    allow();
    await expect(pauseSubscription(account, await inDays(200))).rejects.toMatchObject({ code: "pause_not_allowed" });
  });

  test("is refused while a charge waits for the invoice that it would void", async () => {
    world.useCatalog((catalog) => Object.assign(catalog.policy, { max_pause_months: 3, increases: "next_invoice" }));
    const tenant = await subscriber();
    await tenant.change(400);
    await expect(pauseSubscription(await accountOf(tenant), await inDays(40))).rejects.toMatchObject({
      code: "pause_not_allowed",
    });
  });

  test("keeps what was paid for, then gives and charges nothing until a renewal", async () => {
    allow();
    const tenant = await subscriber();
    await pauseSubscription(await accountOf(tenant), await inDays(40));
    expect((await tenant.status()).tier).toBe("team");
    await world.renew(tenant);
    await world.advance(20 * DAY);
    expect(refusal(await tenant.feature("custom_agent_rules"))).toBe("subscription_inactive");
    expect(await tenant.paid()).toBe(10_000);
    await world.renew(tenant);
    expect([(await tenant.status()).tier, await tenant.paid()]).toEqual(["team", 20_000]);
  });

  test("ended early, never gives away a period whose invoice was voided", async () => {
    allow();
    const tenant = await subscriber();
    const account = await accountOf(tenant);
    await pauseSubscription(account, await inDays(100));
    await unpauseSubscription(account);
    expect((await tenant.status()).state).toBe("active");

    await pauseSubscription(account, await inDays(100));
    await world.renew(tenant);
    await unpauseSubscription(account);
    expect((await tenant.status()).tier).toBe("free");
    await world.renew(tenant);
    expect([(await tenant.status()).tier, await tenant.paid()]).toEqual(["team", 20_000]);
  });
});

describe("trials", () => {
  const offer = (card_required) =>
    world.useCatalog(({ plans }) => {
      plans.team.trial = { days: 14, card_required };
      plans.business.trial = { days: 14, card_required };
    });

  test("with a card: changes cost nothing until it ends, and then the quoted amount", async () => {
    offer(true);
    const tenant = await subscriber();
    expect(await tenant.status()).toMatchObject({ tier: "team", status: "trialing" });
    await tenant.change("business_annual");
    expect(await tenant.change(2)).toMatchObject({
      status: "updated",
      amount_due: 0,
      next_invoice: { amount: 76_800 },
    });
    expect([(await tenant.status()).status, await tenant.paid()]).toEqual(["trialing", 0]);
    expect((await world.renew(tenant)).amount_paid).toBe(76_800);
  });

  test("without a card: it ends by itself, and no plan gives a second one", async () => {
    offer(false);
    const tenant = await subscriber("team_monthly", 2, {});
    expect((await tenant.status()).tier).toBe("team");
    await world.advance(14 * DAY + 60);
    expect((await tenant.status()).tier).toBe("free");
    await world.stripe.customers.del(await tenant.customer());
    await tenant.buy("business_monthly", 2);
    expect([(await tenant.status()).status, await tenant.paid()]).toEqual(["active", 8000]);
  });

  test("a failed first charge starts the grace period", async () => {
    offer(true);
    const tenant = await subscriber();
    await tenant.useCard(CARDS.failsLater);
    await world.renew(tenant);
    expect((await tenant.status()).state).toBe("grace");
  });
});

describe("promotion codes", () => {
  test("a 100% code works at Checkout, and for changes", async () => {
    const promotion_code = await world.promotionCode({ percent_off: 100, duration: "forever" });
    const tenant = await subscriber("team_monthly", 5, { card: CARDS.good, promotion_code });
    expect(await tenant.change("business_monthly")).toMatchObject({ status: "updated", amount_due: 0 });
    await world.renew(tenant);
    expect([(await tenant.status()).tier, await tenant.paid()]).toEqual(["business", 0]);
  });

  test("one can be added to a live subscription, in any letter case, and removed", async () => {
    const tenant = await subscriber();
    const account = await accountOf(tenant);
    const code = await world.promotionCode({ percent_off: 25, duration: "forever" });
    await expect(addPromotionCode(account, "NOSUCH")).rejects.toMatchObject({ code: "promotion_invalid" });
    await addPromotionCode(account, code.toLowerCase());
    expect((await readOverview(account)).subscription).toMatchObject({
      nextAmount: 7500,
      discounts: [{ percentOff: 25 }],
    });
    await expect(addPromotionCode(account, code)).rejects.toMatchObject({ code: "already_discounted" });
    await removeDiscount(account);
    expect((await world.renew(tenant)).amount_paid).toBe(10_000);
  });

  test("a code for one invoice cannot be entered again the next month", async () => {
    const promotion_code = await world.promotionCode({ percent_off: 100, duration: "once" });
    const tenant = await subscriber("team_monthly", 5, { card: CARDS.good, promotion_code });
    await expect(addPromotionCode(await accountOf(tenant), promotion_code)).rejects.toMatchObject({
      code: "promotion_used",
    });
  });
});

describe("a slow bank payment", () => {
  test.each([
    ["succeeds", "team", "active"],
    ["fails", "free", "pending"],
  ])("stays pending until it %s", async (bank, tier, success) => {
    const tenant = await world.tenant();
    const session = await tenant.checkout("team_monthly", 2);
    ok(await world.control(`checkout/${session}/pay`, { bank }));
    expect(ok(await tenant.success(session)).status).toBe("pending");
    expect(await tenant.status()).toMatchObject({ tier: "free", state: "processing" });
    expect(refusal(await tenant.billing("checkout", { price_id: "team_monthly" }))).toBe("payment_pending");

    await world.advance(6 * DAY);
    expect([(await tenant.status()).tier, ok(await tenant.success(session)).status]).toEqual([tier, success]);
    if (bank === "succeeds") return expect(refusal(await tenant.ask(3, { preview: true }))).toBe("card_required");
    await tenant.buy();
    expect((await tenant.subscriptions()).map(({ status }) => status).sort()).toEqual(["active", "canceled"]);
  });
});

test("a flat plan has one price and a member cap, and changes to and from a per-seat plan", async () => {
  world.useCatalog((catalog) => {
    const { free, ...paid } = catalog.plans;
    const starter = {
      name: "Starter",
      pricing: "flat",
      member_cap: 2,
      prices: { starter_monthly: { interval: "month", amount: 900 } },
    };
    catalog.plans = { free, starter, ...paid };
  });
  await setUpStripe();
  const tenant = await world.tenant();
  for (const role of ["owner", "member"]) await world.member(tenant, role);
  await tenant.buy("starter_monthly", 40);
  expect(await tenant.paid()).toBe(900);
  expect(refusal(await tenant.ask(3, { preview: true }))).toBe("flat_plan");
  expect(await tenant.change("team_monthly")).toMatchObject({ status: "updated", terms: { seats: 2 } });
  expect((await tenant.change("starter_monthly")).status).toBe("scheduled");
  await tenant.change(4);
  expect((await world.renew(tenant)).amount_paid).toBe(900);
  await world.member(tenant, "member");
  await tenant.change("team_monthly");
  expect(refusal(await tenant.ask("starter_monthly", { preview: true }))).toBe("seats_below_use");
});

test("the portal opens at each of its flows, and no link is kept", async () => {
  const tenant = await subscriber();
  const visits = [
    {},
    { flow: "payment_method_update" },
    { flow: "subscription_cancel" },
    { flow: "subscription_update" },
    { flow: "subscription_update_confirm", price_id: "business_monthly" },
  ];
  for (const visit of visits) {
    const url = ok(await tenant.billing("portal", visit)).portal_url;
    expect((await fetch(url)).status, visit.flow).toBe(200);
    const token = url.split("/").find((part) => part.startsWith("bps_")) ?? url;
    expect(await world.sql`select from ledger where data::text like ${`%${token}%`}`).toHaveLength(0);
  }
  expect(refusal(await (await world.tenant()).billing("portal"))).toBe("no_subscription");
});

test("billing details are saved while Stripe is down, and reach it afterwards", async () => {
  const tenant = await subscriber();
  world.sandbox.addFault({ method: "POST", path: /^\/v1\/customers/, kind: "server_error", times: 3 });
  await updateDetails(await world.payer(tenant), { name: "Neu GmbH", billingEmail: "neu@example.com", locale: "de" });
  await world.settle();
  expect(await tenant.customers()).toMatchObject([
    { name: "Neu GmbH", email: "neu@example.com", preferred_locales: ["de"] },
  ]);
});

test("deleting a tenant cancels its subscription first, and stops if that fails", async () => {
  const tenant = await subscriber();
  await tenant.change(3);
  const payer = await world.payer(tenant);
  world.sandbox.addFault({ method: "DELETE", kind: "server_error", times: Infinity });
  await expect(deleteTenant(payer)).rejects.toMatchObject({ code: "stripe_unavailable" });
  expect((await tenant.status()).tier).toBe("team");

  world.sandbox.clearFaults();
  await deleteTenant(payer);
  await world.settle();
  expect((await tenant.subscription()).status).toBe("canceled");
  expect((await tenant.v1("GET", "/entitlements")).status).toBe(404);
  expect((await world.ledger(tenant)).slice(-2)).toEqual(["subscription.ended", "tenant.deleted"]);
});

test("a deleted tenant's open Checkout can no longer be paid", async () => {
  const tenant = await world.tenant();
  const session = await tenant.checkout("team_monthly", 1);
  await deleteTenant(await world.payer(tenant));
  expect((await world.pay(session)).status).not.toBe(200);
});

test("a retry is taken for done only if the code, or the pause, is the one that it asks for", async () => {
  world.useCatalog((catalog) => Object.assign(catalog.policy, { max_pause_months: 3 }));
  const tenant = await subscriber("team_monthly", 2);
  const { account } = await world.payer(tenant);
  const again = (work) => runAs({ type: "api", id: "key", resumed: true }, work);
  const terms = { percent_off: 10, duration: "forever" };
  const [code, other] = [await world.promotionCode(terms), await world.promotionCode(terms)];
  await addPromotionCode(account, code);
  await again(() => addPromotionCode(account, code.toLowerCase()));
  await expect(again(() => addPromotionCode(account, other))).rejects.toMatchObject({ code: "already_discounted" });

  const [first, second] = (await tenant.status()).pause_dates.map((date) => new Date(date));
  await pauseSubscription(account, first);
  await again(() => pauseSubscription(account, first));
  await expect(again(() => pauseSubscription(account, second))).rejects.toMatchObject({ code: "pause_not_allowed" });
});
