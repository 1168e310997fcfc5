import { expect, test } from "vitest";
import { runCommand } from "@/lib/edges/console/commands";
import { revenueReport } from "@/lib/edges/console/revenue";
import { listTenants } from "@/lib/edges/console/tenant-list";
import { CARDS, DAY, ok } from "../support/client";
import { useWorld } from "../support/world";

const world = useWorld({
  startAt: new Date("2027-01-10T12:00:00Z"),
  catalog: ({ plans }) => {
    plans.team.prices.team_monthly.amount = { usd: 2000, jpy: 3000 };
    plans.business.trial = { days: 14 };
  },
});
const subscriber = async (...purchase) => (await world.tenant()).buy(...purchase);
const coded = async (terms) => ({ card: CARDS.good, promotion_code: await world.promotionCode(terms) });

test("MRR over annual, discounted, trialing, gifted and yen accounts, and how it then moves", async () => {
  const plain = await subscriber("team_monthly", 5);
  await subscriber("team_annual", 3);
  const halved = await subscriber(
    "team_monthly",
    4,
    await coded({ percent_off: 50, duration: "repeating", duration_in_months: 1 }),
  );
  const reduced = await subscriber(
    "team_annual",
    1,
    await coded({ amount_off: 1200, currency: "usd", duration: "forever" }),
  );
  const leaving = await subscriber("team_monthly", 1, await coded({ percent_off: 100, duration: "once" }));
  await subscriber("business_monthly", 2);
  ok(await (await world.tenant()).v1("POST", "/grants", { plan: "business", reason: "Gift" }));
  const yen = await world.tenant();
  ok(
    await world.pay(
      ok(await yen.billing("checkout", { price_id: "team_monthly", seat_count: 7, currency: "jpy" })).session_id,
    ),
  );
  await (await world.tenant()).checkout("team_monthly", 1);
  ok(await leaving.billing("cancel"));
  await world.settle();

  const dollars = 5 * 2000 + (3 * 19_200) / 12 + (4 * 2000) / 2 + (19_200 - 1200) / 12 + 2000;
  expect(await revenueReport()).toMatchObject({
    gifts: 1,
    checkoutConversion: 7 / 8,
    trialConversion: null,
    currencies: [
      { currency: "jpy", mrr: 21_000, arr: 252_000 },
      { currency: "usd", mrr: dollars, arr: dollars * 12, customers: 5, atRisk: 2000, trials: 1, trialMrr: 8000 },
    ],
  });

  await plain.change(2);
  await world.advance(20 * DAY);
  await world.advance(15 * DAY);
  await world.advance(17 * DAY);
  const report = await revenueReport();
  const { months, mrr, churn, lifetimeValue } = report.currencies[1];
  const after = dollars + 8000 + 4000 - 6000 - 2000;
  expect(months.slice(-3)).toMatchObject([
    { month: "2027-01", new: (dollars + 8000) * 12, customers: 6 },
    { month: "2027-02", expansion: 4000 * 12, contraction: -6000 * 12, churn: -2000 * 12, customers: 5 },
    { month: "2027-03", yearly: after * 12 },
  ]);
  expect([mrr, churn, lifetimeValue, report.trialConversion]).toEqual([after, 1 / 6, (after / 5) * 6, 1]);

  const found = async (query) => (await listTenants(query, 1)).rows.map(({ tenant }) => tenant.id);
  for (const q of [await halved.customer(), (await halved.subscription()).id, `${halved.id.toUpperCase()}@example`])
    expect(await found({ q })).toEqual([halved.id]);
  expect([
    await found({ status: "canceled" }),
    await found({ q: "%" }),
    (await found({ plan: "business" })).length,
  ]).toEqual([[leaving.id], [], 2]);
  expect((await found({ sort: "revenue", status: "active" })).at(-1)).toBe(reduced.id);
});

test("staff extend a trial and grace, reset a meter, credit, discount, pause, cancel and bill by invoice", async () => {
  const tenant = await subscriber("business_monthly", 2);
  const run = async (name, form = {}) => runCommand(await world.payer(tenant), name, { reason: "Test", ...form });
  const day = async (ahead) => new Date(+(await world.now()) + ahead * DAY * 1000).toISOString().slice(0, 10);

  await expect(run("extend_trial", { until: await day(3) })).rejects.toThrow("until must be after");
  await run("extend_trial", { until: await day(20) });
  expect((await tenant.status()).period_end).toContain(await day(20));
  await expect(run("credit", { credit: "1,000" })).rejects.toThrow("credit must be a number of USD");
  await run("credit", { credit: "19.99" });
  await run("coupon", { coupon: (await world.stripe.coupons.create({ percent_off: 25, duration: "forever" })).id });
  await tenant.useCard(CARDS.failsLater);
  expect((await world.renew(tenant)).amount_due).toBe(6000 - 1999);
  await world.advance(8 * DAY);
  expect((await tenant.status()).tier).toBe("free");
  await run("extend_grace", { until: await day(2) });
  expect((await tenant.status()).tier).toBe("business");

  await tenant.use("fix", 9);
  await run("reset_meter", { meter: "fix" });
  expect((await tenant.status()).limits.fixes.used).toBe(0);
  await tenant.useCard(CARDS.good);
  await world.settle();
  // A debt paid in the second in which the subscription ends counts as paid afterwards, and keeps its time.
  await world.advance(60);
  await run("pause");
  expect((await tenant.status()).state).toBe("pausing");
  await run("unpause");
  const order = { price: "team_annual", seats: "3", days: "30" };
  await expect(run("subscribe_by_invoice", order)).rejects.toMatchObject({ code: "already_subscribed" });
  await run("cancel_now");
  expect((await tenant.status()).tier).toBe("free");
  await run("subscribe_by_invoice", order);
  expect(await tenant.status()).toMatchObject({ tier: "team", seats: 3 });
  await world.advance(38 * DAY);
  expect(await tenant.status()).toMatchObject({ tier: "free", status: "past_due" });
});
