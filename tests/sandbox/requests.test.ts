import Stripe from "stripe";
import { describe, expect, it, vi } from "vitest";
import { startSandbox } from "../../sandbox";
import { DAY, openBench } from "./bench";

describe("a request", () => {
  it("needs a test key", async () => {
    const { sandbox } = await openBench();
    const live = new Stripe("sk_live_x", { host: "127.0.0.1", port: sandbox.port, protocol: "http" });
    await expect(live.v1.customers.list()).rejects.toMatchObject({ type: "StripeAuthenticationError" });
  });

  it.each([
    [{ colour: "red" }, "parameter_unknown", "colour"],
    [{ items: [{ plan: "x" }] }, "parameter_unknown", "items[0][plan]"],
    [{ items: [{ price: "price_x" }] }, "resource_missing", "items[0][price]"],
    [{ items: [{ price: "price_x", quantity: 1.5 }] }, "parameter_invalid_integer", "items[0][quantity]"],
    [{ items: undefined }, "parameter_missing", "items"],
  ])("with %j is refused as %s, naming %s", async (params, code, param) => {
    const { client, customer } = await openBench();
    const call = client.rawRequest("POST", "/v1/subscriptions", { customer: await customer(), items: [{}], ...params });
    await expect(call).rejects.toMatchObject({ statusCode: 400, code, param });
  });

  it.each([
    [
      "prices",
      "recurring[interval_count]",
      {
        currency: "usd",
        unit_amount: 1,
        product_data: { name: "Team" },
        recurring: { interval: "year", interval_count: 4 },
      },
    ],
    ["coupons", "redeem_by", { percent_off: 5, redeem_by: Date.UTC(2033, 0) / 1000 }],
    ["coupons", "currency_options", { percent_off: 5, currency_options: { eur: { amount_off: 5 } } }],
    [
      "billing_portal/configurations",
      "features[subscription_cancel][proration_behavior]",
      { features: { subscription_cancel: { enabled: true, proration_behavior: "create_prorations" } } },
    ],
    [
      "billing_portal/configurations",
      "features[subscription_cancel][proration_behavior]",
      {
        features: { subscription_cancel: { enabled: true, mode: "immediately", proration_behavior: "always_invoice" } },
      },
    ],
  ])("to %s is refused for its %s", async (path, param, params) => {
    const { client } = await openBench();
    await expect(client.rawRequest("POST", `/v1/${path}`, params)).rejects.toMatchObject({ statusCode: 400, param });
  });

  it("for a price may count 156 weeks, but not name an inactive meter", async () => {
    const { stripe, price } = await openBench();
    await price({ recurring: { interval: "week", interval_count: 156 } });
    const { id: meter } = await stripe.billing.meters.create({
      display_name: "Fixes",
      event_name: "fix",
      default_aggregation: { formula: "sum" },
    });
    await stripe.billing.meters.deactivate(meter);
    await expect(price({ recurring: { interval: "month", usage_type: "metered", meter } })).rejects.toMatchObject({
      param: "recurring[meter]",
    });
  });

  it("that fails halfway leaves nothing behind", async () => {
    const { stripe, eventTypes } = await openBench();
    await expect(stripe.customers.create({ payment_method: "pm_card_chargeDeclined" })).rejects.toMatchObject({
      statusCode: 402,
    });
    expect([(await stripe.customers.list()).data, await eventTypes()]).toEqual([[], []]);
  });

  it("is refused when it is too large, comes from another site, or has no route", async () => {
    const { sandbox, stripe } = await openBench();
    const post = async (init: RequestInit): Promise<number> =>
      (await fetch(`${sandbox.url}/_sandbox`, { method: "POST", ...init })).status;
    expect(await post({ body: "x".repeat(1_100_000) })).toBe(413);
    expect(await post({ body: "days=1", headers: { Origin: "https://elsewhere.example" } })).toBe(403);
    await expect(stripe.payouts.list()).rejects.toMatchObject({ statusCode: 404 });
  });

  it("merges metadata, where an empty value removes a key", async () => {
    const { stripe, customer } = await openBench();
    const id = await customer({ metadata: { 0: "zero", hidden: "kept", gone: "soon" } });
    expect((await stripe.customers.update(id, { metadata: { gone: "", added: "yes" } })).metadata).toEqual({
      0: "zero",
      hidden: "kept",
      added: "yes",
    });
  });
});

describe("lists", () => {
  it("run newest first, ten at a time, in both directions", async () => {
    const { stripe } = await openBench();
    const ids: string[] = [];
    for (let count = 0; count < 13; count++) ids.unshift((await stripe.customers.create()).id);
    const idsOf = async (params: Stripe.CustomerListParams): Promise<[string[], boolean]> => {
      const page = await stripe.customers.list(params);
      return [page.data.map(({ id }) => id), page.has_more];
    };
    expect(await idsOf({})).toEqual([ids.slice(0, 10), true]);
    expect(await idsOf({ starting_after: ids[9] })).toEqual([ids.slice(10), false]);
    expect(await idsOf({ ending_before: ids[5], limit: 2 })).toEqual([ids.slice(3, 5), true]);
  });

  it("find customers by metadata, leaving out deleted ones", async () => {
    const { stripe, customer } = await openBench();
    const metadata = { tenant: "o'hara AND co", site: "a" };
    const [wanted, gone] = [
      await customer({ metadata }),
      await customer({ metadata }),
      await customer({ metadata: { ...metadata, site: "b" } }),
    ];
    await stripe.customers.del(gone);
    const found = await stripe.customers.search({
      query: String.raw`metadata['tenant']:'o\'hara AND co' AND metadata["site"]:"a"`,
    });
    expect(found.data.map(({ id }) => id)).toEqual([wanted]);
    await expect(stripe.customers.search({ query: "created>0" })).rejects.toMatchObject({ param: "query" });
  });

  it("hold archived prices and features only when asked to", async () => {
    const { stripe, price } = await openBench();
    const { features } = stripe.entitlements;
    await price({ active: false });
    await features.update((await features.create({ name: "Old", lookup_key: "old" })).id, { active: false });
    const lists = [
      stripe.prices.list(),
      features.list(),
      stripe.prices.list({ active: false }),
      features.list({ archived: true }),
    ];
    expect((await Promise.all(lists)).map(({ data }) => data.length)).toEqual([0, 0, 1, 1]);
  });

  it("move a lookup key only when asked to", async () => {
    const { stripe, price } = await openBench();
    await price({ lookup_key: "team" });
    await expect(price({ lookup_key: "team" })).rejects.toMatchObject({ param: "lookup_key" });
    const id = await price({
      lookup_key: "team",
      transfer_lookup_key: true,
      currency_options: { jpy: { unit_amount: 500 } },
    });
    const { data } = await stripe.prices.list({ lookup_keys: ["team"], expand: ["data.currency_options"] });
    expect(data).toMatchObject([{ id, currency_options: { jpy: { unit_amount: 500 }, usd: { unit_amount: 2000 } } }]);
  });
});

describe("expand", () => {
  it("follows four levels, and includes fields that are otherwise absent", async () => {
    const { stripe, subscribe, latestInvoice } = await openBench();
    const coupon = await stripe.coupons.create({ percent_off: 10, duration: "forever" });
    const { id, customer } = await subscribe({ discounts: [{ coupon: coupon.id }] });
    const expand = ["data.discounts.source.coupon", "data.latest_invoice.payments", "data.schedule"];
    const [row] = (await stripe.subscriptions.list({ customer, expand })).data;
    expect(row).toMatchObject({
      discounts: [{ source: { coupon: { percent_off: 10 } } }],
      latest_invoice: { payments: { data: [{ status: "paid" }] } },
    });
    expect(await latestInvoice(id)).not.toHaveProperty("payments");
    expect(JSON.stringify(row)).not.toContain("hidden");
  });

  it.each(["latest_invoice.payment_intent", "status", "items.data.price.product.default_price"])(
    "refuses %s",
    async (path) => {
      const { subscribe } = await openBench();
      await expect(subscribe({ expand: [path] })).rejects.toMatchObject({ statusCode: 400, param: "expand" });
    },
  );
});

describe("an idempotency key", () => {
  const options = { idempotencyKey: "key" };

  it("is not used up by bad parameters, and is forgotten after a day", async () => {
    const { stripe, advance } = await openBench();
    await expect(stripe.customers.create({ email: "nonsense" }, options)).rejects.toMatchObject({ param: "email" });
    const first = await stripe.customers.create({}, options);
    await advance(DAY);
    expect((await stripe.customers.create({}, options)).id).not.toBe(first.id);
  });

  it("on v2 does not replay an error", async () => {
    const { client } = await openBench();
    const disable = (): Promise<unknown> => client.v2.core.eventDestinations.disable("ed_missing", {}, options);
    await expect(disable()).rejects.toMatchObject({ statusCode: 404 });
    await expect(disable()).rejects.not.toHaveProperty("headers.idempotent-replayed");
  });

  it("gives 409 while its first request is in flight", async () => {
    const { stripe, sandbox } = await openBench();
    sandbox.setLatency(500);
    const first = stripe.customers.create({}, options);
    await vi.waitFor(() => expect(sandbox.requests[0]?.status).toBe(200), { interval: 5 });
    await expect(stripe.customers.create({}, options)).rejects.toMatchObject({
      statusCode: 409,
      code: "idempotency_key_in_use",
    });
    expect((await first).object).toBe("customer");
  });
});

describe("faults", () => {
  it.each([
    ["rate_limit", "StripeRateLimitError", 0],
    ["server_error", "StripeAPIError", 0],
    ["disconnect", "StripeConnectionError", 0],
    ["hang", "StripeConnectionError", 0],
    ["lose_reply", "StripeConnectionError", 1],
  ] as const)("%s gives %s and makes %i customers", async (kind, type, made) => {
    const { stripe, sandbox } = await openBench();
    sandbox.addFault({ kind, method: "POST", path: /customers/, times: Infinity });
    await expect(
      stripe.customers.create({}, { idempotencyKey: "key", timeout: kind === "hang" ? 200 : 10_000 }),
    ).rejects.toMatchObject({ type });
    expect((await stripe.customers.list()).data).toHaveLength(made);
    sandbox.clearFaults();
    await stripe.customers.create({}, { idempotencyKey: "key" });
    expect((await stripe.customers.list()).data).toHaveLength(1);
  });

  it("strike once by default", async () => {
    const { stripe, sandbox } = await openBench();
    sandbox.addFault({ kind: "rate_limit" });
    await stripe.customers.list().catch(() => stripe.customers.list());
    expect(sandbox.requests.map(({ status }) => status)).toEqual([429, 200]);
  });
});

it("does not start on a port that is taken", async () => {
  const { sandbox } = await openBench();
  await expect(startSandbox({ port: sandbox.port })).rejects.toMatchObject({ code: "EADDRINUSE" });
});
