import { expect, test } from "vitest";
import { revenueReport } from "@/lib/edges/console/revenue";
import { reconcile } from "@/lib/edges/reconcile/run";
import { undoPlannedChange } from "@/lib/flows/subscriptions/planned-change";
import { readMirror } from "@/lib/stores/mirror/read";
import { DAY, ok } from "../support/client";
import { staffOn } from "../support/staff";
import { useWorld } from "../support/world";

const world = useWorld({
  catalog: ({ plans }) => {
    plans.team.prices.team_monthly.amount = { usd: 2000, jpy: 3000 };
  },
});

async function subscriber(price, seats) {
  const tenant = await (await world.tenant()).buy(price, seats);
  await world.advance(DAY);
  return [tenant, await staffOn(world, tenant)];
}
const accountOf = async (tenant) => (await world.payer(tenant)).account;
const mirrored = async (tenant) =>
  (await readMirror(await accountOf(tenant))).subscriptions.find(({ current }) => current);
const refusal = async (tenant, change) => (await tenant.ask(change, { preview: true })).body.error?.code;
const alertKinds = async (tenant) => (await world.alerts(tenant)).map(({ kind }) => kind).sort();
const stepsOf = async (tenant) => (await tenant.status()).steps.map(({ seats, by }) => `${seats} ${by}`);
const RAMP = [
  { from: 2, seats: 20 },
  { from: 3, seats: 40 },
];

async function bills(tenant, months) {
  const all = [];
  while (all.length < months) all.push((await world.renew(tenant)).amount_paid);
  return all;
}

test("a new card leaves a ramp as it is, and stays when the next step starts", async () => {
  const [tenant, staff] = await subscriber();
  await staff.schedule([
    { from: 2, seats: 20, default_payment_method: (await tenant.subscription()).default_payment_method },
  ]);
  const card = await staff.newCard();
  expect(await bills(tenant, 2)).toEqual([10_000, 40_000]);
  expect((await tenant.subscription()).default_payment_method).toBe(card);
});

test("a seat that is added leaves the later steps, which are not the customer's to undo", async () => {
  const [tenant, staff] = await subscriber();
  await staff.schedule(RAMP);
  expect((await tenant.change(6)).next_invoice.amount).toBe(12_000);
  await expect(undoPlannedChange(await accountOf(tenant))).rejects.toMatchObject({ code: "ask_staff" });
  expect(await stepsOf(tenant)).toEqual(["20 staff", "40 staff"]);
  expect(await bills(tenant, 1)).toEqual([12_000]);
  expect((await tenant.change(7)).next_invoice).toMatchObject({ seats: 20, amount: 40_000 });
  expect([await refusal(tenant, 3), await refusal(tenant, "business_monthly")]).toEqual(["ask_staff", "ask_staff"]);
  expect(await bills(tenant, 2)).toEqual([40_000, 80_000]);
  expect(await alertKinds(tenant)).toContain("change_refused");
});

test("fewer seats last from the renewal to the next step, and can be undone alone", async () => {
  const [tenant, staff] = await subscriber();
  await staff.schedule(RAMP);
  await tenant.change(3);
  expect(await stepsOf(tenant)).toEqual(["3 customer", "20 staff", "40 staff"]);
  await undoPlannedChange(await accountOf(tenant));
  expect(await stepsOf(tenant)).toEqual(["20 staff", "40 staff"]);
  expect((await tenant.change(4)).next_invoice.amount).toBe(8000);
  expect(await bills(tenant, 3)).toEqual([8000, 40_000, 80_000]);
});

test("staff are told when a step would take back seats that were bought since", async () => {
  const [tenant, staff] = await subscriber();
  await staff.schedule(RAMP);
  await tenant.change(25);
  expect(await world.alerts(tenant)).toMatchObject([
    { kind: "contract_outgrown", data: { seats: 25, step_seats: 20 } },
  ]);
});

test.each(["here", "in Stripe"])(
  "cancelling a contract, and resuming %s, does not shake off its steps",
  async (where) => {
    const [tenant, staff] = await subscriber();
    await staff.schedule(RAMP);
    expect(ok(await tenant.billing("cancel"))).toMatchObject({ state: "canceling", steps: [] });
    if (where === "here") ok(await tenant.billing("resume"));
    else await staff.update({ cancel_at_period_end: false });
    expect(await bills(tenant, 3)).toEqual([10_000, 40_000, 80_000]);
    expect(await alertKinds(tenant)).toEqual(["contract_cancelled"]);
  },
);

test("a contract is put back when its cancellation fails halfway", async () => {
  const [tenant, staff] = await subscriber();
  await staff.schedule(RAMP);
  world.sandbox.addFault({ method: "POST", path: /^\/v1\/subscriptions\/sub_/, kind: "server_error", times: Infinity });
  expect((await tenant.billing("cancel")).status).toBe(503);
  world.sandbox.clearFaults();
  await world.settle();
  expect(await stepsOf(tenant)).toEqual(["20 staff", "40 staff"]);
});

test("a change scheduled on a trial leaves the trial when the card changes", async () => {
  world.useCatalog(({ plans }) => Object.assign(plans.team, { trial: { days: 14 } }));
  const [tenant, staff] = await subscriber();
  await staff.schedule([
    { from: 0, seats: 3, default_payment_method: (await tenant.subscription()).default_payment_method },
  ]);
  await staff.newCard();
  expect([(await tenant.status()).state, await tenant.paid()]).toEqual(["trialing", 0]);
  expect(await bills(tenant, 1)).toEqual([6000]);
});

test("a payer with a free month stays a payer, and is told whom to ask for seats", async () => {
  const [tenant, staff] = await subscriber("team_annual", 2);
  const arr = async () => (await revenueReport()).currencies[0].arr;
  const before = await arr();
  await staff.update({ trial_end: staff.month(13) });
  const { error } = (await tenant.ask(50, { preview: true })).body;
  expect([error.code, error.message]).toEqual(["ask_staff", expect.stringContaining(error.details.contact)]);
  expect([(await tenant.status()).state, await arr(), (await mirrored(tenant)).yearlyAmount]).toEqual([
    "active",
    before,
    38_400,
  ]);
});

test("a second item of the same plan adds its seats, and is left alone by a change", async () => {
  const [tenant, staff] = await subscriber();
  await staff.update({ items: [{ price: await staff.price({ unit_amount: 1500 }), quantity: 3 }] });
  expect([(await tenant.status()).seats, ok(await tenant.v1("GET", "/members")).seat_cap]).toEqual([8, 8]);
  expect((await tenant.change(9)).next_invoice.amount).toBe(6 * 2000 + 4500);
  await tenant.change(7);
  expect([await refusal(tenant, 3), await refusal(tenant, "team_annual")]).toEqual(["ask_staff", "ask_staff"]);
  expect([await bills(tenant, 1), (await tenant.status()).seats]).toEqual([[4 * 2000 + 4500], 7]);
});

test("a volume price can be the tenant's own, and counts in revenue", async () => {
  const [tenant, staff] = await subscriber("team_monthly", 20);
  const tiers = [
    { up_to: 10, unit_amount: 1500 },
    { up_to: "inf", unit_amount: 1000 },
  ];
  const price = await staff.price({ billing_scheme: "tiered", tiers_mode: "volume", tiers });
  await staff.update({ items: [{ id: staff.item.id, price, quantity: 20 }] });
  expect((await mirrored(tenant)).yearlyAmount).toBe(240_000);
  ok(await tenant.v1("PUT", "/prices/team_monthly", { stripe_price_id: price }));
  expect(await mirrored(tenant)).toMatchObject({ priceKey: "team_monthly", yearlyAmount: 240_000 });
});

test("a coupon counts in the currency that is paid", async () => {
  const tenant = await world.tenant();
  ok(
    await world.pay(
      ok(await tenant.billing("checkout", { price_id: "team_monthly", seat_count: 2, currency: "jpy" })).session_id,
    ),
  );
  const terms = {
    amount_off: 1000,
    currency: "usd",
    currency_options: { jpy: { amount_off: 1500 } },
    duration: "forever",
  };
  await (await staffOn(world, tenant)).update({
    discounts: [{ coupon: (await world.stripe.coupons.create(terms)).id }],
  });
  expect(await mirrored(tenant)).toMatchObject({
    discounts: [{ amountOff: 1500 }],
    yearlyAmount: 4500 * 12,
    nextAmount: 4500,
  });
});

test("discounts on an item, on one product and on the customer count as Stripe bills them", async () => {
  const coupon = async (terms) => (await world.stripe.coupons.create({ duration: "forever", ...terms })).id;
  const [tenant, staff] = await subscriber();
  const other = (await world.stripe.products.create({ name: "Support" })).id;
  const agree = async (monthly) => {
    await tenant.sync();
    expect(await mirrored(tenant)).toMatchObject({ yearlyAmount: monthly * 12, nextAmount: monthly });
  };
  await staff.update({
    items: [
      { id: staff.item.id, discounts: [{ coupon: await coupon({ percent_off: 10 }) }] },
      {
        price: await staff.price({
          product: other,
          unit_amount: 3000,
          transform_quantity: { divide_by: 5, round: "up" },
        }),
        quantity: 6,
      },
    ],
  });
  await agree(9000 + 6000);
  ok(
    await world.control(`customers/${await tenant.customer()}/discount`, {
      coupon: await coupon({ amount_off: 500, currency: "usd" }),
    }),
  );
  await agree(14_500);
  await staff.update({ discounts: [{ coupon: await coupon({ percent_off: 50, applies_to: { products: [other] } }) }] });
  await agree(9000 + 3000);
});

test("an end date months away is no cancellation: it bills until then, and allows fewer seats", async () => {
  const [tenant, staff] = await subscriber();
  await staff.update({ cancel_at: staff.month(3) });
  const ends = new Date(staff.month(3) * 1000).toISOString();
  expect(await tenant.status()).toMatchObject({ state: "active", cancel_at: ends });
  expect((await tenant.billing("resume")).body.error.code).toBe("ask_staff");
  await tenant.change(4);
  await undoPlannedChange(await accountOf(tenant));
  expect(await tenant.subscription()).toMatchObject({ cancel_at: staff.month(3), schedule: null });

  const { period_end: renewal } = await tenant.status();
  expect(ok(await tenant.billing("cancel"))).toMatchObject({ state: "canceling", cancel_at: renewal });
  expect(ok(await tenant.billing("resume"))).toMatchObject({ state: "active", cancel_at: ends });
  expect((await tenant.change(3)).next_invoice.amount).toBe(6000);
  expect([(await tenant.status()).cancel_at, await bills(tenant, 2)]).toEqual([ends, [6000, 6000]]);
  expect((await tenant.billing("resume")).body.error.code).toBe("ask_staff");
  await world.renew(tenant);
  expect([(await tenant.status()).tier, await tenant.paid()]).toEqual(["free", 22_000]);
  const mails = await world.sql`select type from mails where tenant_id = ${tenant.id}`;
  expect(mails.map(({ type }) => type)).toContain("end_date");
});

test("a quarterly price of a plan's product gives that plan", async () => {
  const [tenant, staff] = await subscriber("business_monthly");
  const price = await staff.price({ unit_amount: 11_000, recurring: { interval: "month", interval_count: 3 } });
  const { id, customer, default_payment_method } = await tenant.subscription();
  await world.stripe.subscriptions.cancel(id);
  await world.stripe.subscriptions.create({ customer, default_payment_method, items: [{ price, quantity: 4 }] });
  await world.settle();
  expect([(await tenant.status()).tier, (await mirrored(tenant)).yearlyAmount]).toEqual(["business", 176_000]);
  expect((await tenant.change(2)).next_invoice).toMatchObject({ interval: "3 month", amount: 22_000 });
  expect(await bills(tenant, 2)).toEqual([22_000, 22_000]);
});

test("items of different intervals give access and alert, and only cancelling is allowed", async () => {
  const [tenant, staff] = await subscriber();
  const product = (await world.stripe.products.create({ name: "Audit" })).id;
  await staff.update({
    items: [{ price: await staff.price({ product, unit_amount: 50_000, recurring: { interval: "year" } }) }],
  });
  expect([(await tenant.status()).tier, (await mirrored(tenant)).yearlyAmount, await refusal(tenant, 6)]).toEqual([
    "team",
    170_000,
    "ask_staff",
  ]);
  expect(await alertKinds(tenant)).toContain("unsupported_terms");
  expect(ok(await tenant.billing("cancel")).state).toBe("canceling");
});

test("what the portal plans is the customer's own, and reconciliation finds an edited step", async () => {
  const [tenant, staff] = await subscriber();
  await staff.schedule([{ from: 1, seats: 3 }], { end: 2 });
  expect(await stepsOf(tenant)).toEqual(["3 customer"]);
  await undoPlannedChange(await accountOf(tenant));
  expect((await tenant.subscription()).schedule).toBeNull();

  await staff.schedule(RAMP);
  await reconcile();
  expect((await reconcile()).checked).toBe(0);
  await world.delivery("drop");
  await staff.editSteps(({ items: [{ price, quantity }] }) => ({
    items: [{ price, quantity: Math.min(quantity, 30) }],
  }));
  await world.advance(3600);
  await world.sql`update reconciliations set through = ${await world.now()}`;
  await reconcile();
  expect(await stepsOf(tenant)).toEqual(["20 staff", "30 staff"]);
});

const coupon = async (terms) => [
  { coupon: (await world.stripe.coupons.create({ percent_off: 50, duration: "forever", ...terms })).id },
];

test("once staff edit the customer's planned change it is theirs, and is left alone", async () => {
  const [tenant, staff] = await subscriber();
  await tenant.change(3);
  const discounts = await coupon();
  await staff.editSteps(() => ({ discounts }));
  await tenant.change(6);
  await staff.newCard();
  expect([await stepsOf(tenant), await bills(tenant, 1)]).toEqual([["3 staff"], [3000]]);
});

test("a tax rate that staff set after a change was planned outlasts it", async () => {
  const [tenant, staff] = await subscriber();
  await tenant.change(3);
  await staff.update({
    default_tax_rates: [
      (await world.stripe.taxRates.create({ display_name: "VAT", percentage: 20, inclusive: false })).id,
    ],
  });
  expect(await bills(tenant, 1)).toEqual([7200]);
});

test.each(["item", "customer"])(
  "a quote leaves out a coupon on the %s that ends before the renewal",
  async (holder) => {
    const [tenant, staff] = await subscriber("team_annual");
    const discounts = await coupon({ duration: "repeating", duration_in_months: 3 });
    if (holder === "item") await staff.update({ items: [{ id: staff.item.id, discounts }] });
    else ok(await world.control(`customers/${await tenant.customer()}/discount`, discounts[0]));
    expect([(await tenant.change("team_monthly")).next_invoice.amount, await bills(tenant, 1)]).toEqual([
      10_000,
      [10_000],
    ]);
  },
);

test("an end date inside a year that is paid for is not the customer's to remove", async () => {
  const [tenant, staff] = await subscriber("team_annual");
  await staff.update({ cancel_at: staff.month(6) });
  expect((await tenant.billing("resume")).body.error.code).toBe("ask_staff");
});

test("nor is one that is first heard of in its last, shortened period", async () => {
  const [tenant, staff] = await subscriber();
  await world.delivery("drop");
  await staff.update({ cancel_at: staff.month(1) + 15 * DAY });
  await world.advance(35 * DAY);
  await world.delivery("normal");
  expect((await tenant.billing("resume")).body.error?.code).toBe("ask_staff");
});

test("cancelling is no way round a contract", async () => {
  const [monthly, staff] = await subscriber();
  await staff.schedule(RAMP);
  ok(await monthly.billing("cancel"));
  const [annual, more] = await subscriber("team_annual");
  await more.schedule(RAMP);
  expect([await refusal(monthly, "business_monthly"), (await annual.billing("cancel")).body.error.code]).toEqual([
    "ask_staff",
    "ask_staff",
  ]);
});

test("a step to a lower plan with more seats is staff's, and a full schedule takes no planned change", async () => {
  const [tenant, staff] = await subscriber("business_monthly");
  const [team] = (await world.stripe.prices.list({ lookup_keys: ["team_monthly"] })).data;
  await staff.schedule([{ from: 1, items: [{ price: team.id, quantity: 50 }] }], { end: 2 });
  const [full, more] = await subscriber();
  await more.schedule(Array.from({ length: 9 }, (_, place) => ({ from: place + 2, seats: 6 + place })));
  expect([await stepsOf(tenant), await refusal(full, 4)]).toEqual([["50 staff"], "ask_staff"]);
});
