import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import Stripe from "stripe";
import { count } from "./tally";

/**
 * Stands between the sandbox and the webhook route, so that each tenant's events can meet a fate of their own.
 * It also keeps every event, which is how the model knows what happened in Stripe.
 */
export async function startRelay(run) {
  const { world, tenants, random } = run;
  const sending = new Set();
  let held = [];

  async function post(event) {
    const payload = JSON.stringify(event);
    const signature = Stripe.webhooks.generateTestHeaderString({ payload, secret: world.webhookSecret });
    const init = { method: "POST", body: payload, headers: { "stripe-signature": signature } };
    while ((await run.processes.any().app.takeEvent(new Request(world.url, init))).status >= 500) {
      tenants[0].errors.push({ request: "a webhook", status: 500, round: run.round });
      await sleep(50);
    }
  }

  async function tenantOf({ object, id, customer, metadata }) {
    const customerId = object === "customer" ? id : customer;
    if (!customerId) return undefined;
    const known = tenants.find((tenant) => tenant.customerId === customerId || tenant.id === metadata?.tenant_id);
    if (known) return known;
    const [row] = await run.sql`select tenant_id from customers where id = ${customerId}`;
    return row && Object.assign(tenants[tenants.findIndex((tenant) => tenant.id === row.tenant_id)], { customerId });
  }

  function send(event, delayMs = 0) {
    const sent = sleep(delayMs).then(() => post(event).finally(() => sending.delete(sent)));
    sending.add(sent);
  }

  const fates = {
    prompt: (event) => send(event),
    repeated: (event) => [0, random() * 300].map((delayMs) => send(event, delayMs)),
    reordered: (event) => send(event, random() * 300),
    delayed: (event) => held.unshift(event),
    dropped: (_, tenant) => Object.assign(tenant, { missedEvents: true }),
  };

  const server = createServer(async (request, response) => {
    const event = await json(request);
    const tenant = await tenantOf(event.data.object);
    tenant?.events.push({ ...event, round: run.starts.findLastIndex((start) => start <= event.created) });
    const delivery = tenant?.delivery ?? "prompt";
    const fate = delivery === "lossy" ? (random() < 0.5 ? "dropped" : "prompt") : delivery;
    count(`events: ${fate}`);
    fates[fate](event, tenant);
    response.end();
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const [{ id, url }] = (await world.stripe.webhookEndpoints.list()).data;
  const intercept = () =>
    world.stripe.webhookEndpoints.update(id, { url: `http://127.0.0.1:${server.address().port}` });
  await intercept();

  return {
    /** Gives the endpoint its own address back while `stripe setup` looks at it. */
    async stepAsideFor(work) {
      await world.sandbox.settle();
      await world.stripe.webhookEndpoints.update(id, { url });
      await work();
      await intercept();
    },
    /** Delivers what is held back, newest first. Gives whether there was anything to wait for. */
    async flush() {
      for (const event of held) send(event);
      held = [];
      return (await Promise.all(sending)).length > 0;
    },
    stop: () => server.close().closeAllConnections(),
  };
}
