import { randomUUID } from "node:crypto";
import Stripe from "stripe";

export const CARDS = {
  good: "4242424242424242",
  declined: "4000000000000002",
  failsLater: "4000000000000341",
  authenticates: "4000002760003184",
  disputed: "4000000000000259",
};
export const DAY = 86_400;

export async function send(url, method, body, headers = {}) {
  const raw = typeof body === "string" || body instanceof Uint8Array;
  const response = await fetch(url, {
    method,
    redirect: "manual",
    headers: { "content-type": "application/json", ...headers },
    body: raw || body === undefined ? body : JSON.stringify(body),
  });
  const text = await response.text();
  const isJson = response.headers.get("content-type")?.includes("json");
  return { status: response.status, headers: response.headers, body: isJson ? JSON.parse(text) : text };
}

export function ok({ status, body }) {
  if (status >= 300) throw new Error(`Expected success, got ${status}: ${JSON.stringify(body)}`);
  return body;
}

/** Drives Tollgate and the sandbox from outside, given what `demo.json` holds. */
export function connect({ app_url, sandbox_url, api_key, stripe_key, stripe_account }, settle = async () => {}) {
  const stripe =
    sandbox_url &&
    new Stripe(stripe_key, {
      host: "127.0.0.1",
      port: new URL(sandbox_url).port,
      protocol: "http",
      stripeAccount: stripe_account,
    }).v1;
  const request = (method, path, body, headers) => send(`${app_url}${path}`, method, body, headers);
  const api = (method, path, body, headers) =>
    request(method, path, body, { authorization: `Bearer ${api_key}`, ...headers });
  const control = (path, body) => send(`${sandbox_url}/_sandbox/${path}`, "POST", body);

  function tenantNamed(id) {
    const billing = (path, body = {}) => api("POST", `/api/billing/${path}`, body, { "tenant-id": id });
    const v1 = (method, path, body, headers) => api(method, `/api/v1/tenants/${id}${path}`, body, headers);
    const customers = async () =>
      (await stripe.customers.list({ limit: 100 }).autoPagingToArray({ limit: 5000 })).filter(
        (customer) => customer.metadata.tenant_id === id,
      );
    const tenant = {
      id,
      billing,
      v1,
      customers,
      customer: async () => (await customers())[0].id,
      subscriptions: async () =>
        (await stripe.subscriptions.list({ customer: await tenant.customer(), status: "all" })).data,
      subscription: async () => (await tenant.subscriptions())[0],
      invoices: async () => (await stripe.invoices.list({ customer: await tenant.customer(), limit: 100 })).data,
      status: async () => ok(await api("GET", "/api/billing/status", undefined, { "tenant-id": id })),
      sync: async () => ok(await v1("POST", "/sync")),
      entitlements: async () => ok(await v1("GET", "/entitlements")),
      feature: (key) => v1("GET", `/features/${key}`),
      use: (meter, quantity, key) => v1("POST", "/usage", { meter, quantity }, key ? { "idempotency-key": key } : {}),
      checkout: async (price_id, seat_count) => ok(await billing("checkout", { price_id, seat_count })).session_id,
      success: (session) => api("GET", `/api/billing/success?session_id=${session}`, undefined, { "tenant-id": id }),
      useCard: async (card) => ok(await control(`customers/${await tenant.customer()}/card`, { card })),
      /** A change is a seat count, a price, or `{ addon, quantity }`. */
      ask(change, step) {
        if (typeof change === "object") return billing("addons", { ...change, ...step });
        return typeof change === "number"
          ? billing("seats", { seat_count: change, ...step })
          : billing("upgrade", { price_id: change, ...step });
      },
      quote: async (change) => ok(await tenant.ask(change, { preview: true })),
      apply: (change, { proration_date }) => tenant.ask(change, { proration_date }),
      async change(change) {
        const quote = await tenant.quote(change);
        const result = ok(await tenant.apply(change, quote));
        await settle();
        return { ...quote, ...result };
      },
      paid: async () => (await tenant.invoices()).reduce((sum, invoice) => sum + invoice.amount_paid, 0),
      async buy(price = "team_monthly", seats = 5, payment = { card: CARDS.good }) {
        ok(await control(`checkout/${await tenant.checkout(price, seats)}/pay`, payment));
        await settle();
        return tenant;
      },
    };
    return tenant;
  }

  return {
    stripe,
    request,
    api,
    control,
    tenantNamed,
    pay: (session, card = CARDS.good) => control(`checkout/${session}/pay`, { card }),
    delivery: async (mode) => ok(await control("delivery", { mode })),
    async advance(seconds) {
      ok(await control("clock/advance", { seconds: Math.ceil(seconds) }));
      await settle();
    },
    async tenant(name = "Test tenant") {
      const id = `t_${randomUUID().slice(0, 8)}`;
      const { slug } = ok(await api("PUT", `/api/v1/tenants/${id}`, { name, billing_email: `${id}@example.com` }));
      return Object.assign(tenantNamed(id), { slug });
    },
  };
}
