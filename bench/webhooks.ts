import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "drizzle-orm";
import Stripe from "stripe";
import { db } from "@/db/client";
import { control } from "@/lib/edges/demo/controls";
import { startWorker } from "@/lib/edges/worker/worker";
import { startCheckout } from "@/lib/flows/checkout/checkout";
import { acceptWebhook } from "@/lib/flows/events/intake";
import { createTenant } from "@/lib/flows/tenants/create";
import { snapshotForService } from "@/lib/stores/access/snapshot";
import { EVENT_TYPES } from "@/lib/stores/stripe/events";
import { sdk } from "@/lib/stores/stripe/sdk";
import { compare, type Effort, eachByCallers, type Pair, p95, type Results, rate } from "./measure";
import { type Peer, startPeer, stripeAt } from "./peer";
import { type Stage, WEBHOOK_SECRET } from "./stage";

type Deliver = (payload: string) => Promise<unknown>;

const STRIPE_MS = 50;
const STUCK_MS = 120_000;
const sign = (payload: string): string => Stripe.webhooks.generateTestHeaderString({ payload, secret: WEBHOOK_SECRET });
const toUs: Deliver = (payload) => acceptWebhook(Buffer.from(payload), sign(payload));
const to =
  (peer: Peer): Deliver =>
  (payload) =>
    peer.processWebhook(payload, sign(payload));
const count = async (from: string): Promise<number> =>
  Number((await db().execute(sql.raw(`select count(*) from ${from}`)))[0]?.count);

async function untilNone(from: string): Promise<void> {
  for (const until = Date.now() + STUCK_MS; (await count(from)) > 0; await sleep(20))
    if (Date.now() > until) throw new Error(`There are still rows in ${from}.`);
}

/** The events of the purchases, of the types that Tollgate subscribes to. Both sides get the same ones. */
async function purchase(stripe: Stripe, purchases: number): Promise<Stripe.Event[]> {
  await eachByCallers([...Array(purchases).keys()], async (n) => {
    const tenantAccount = await createTenant({ id: `buyer-${n}`, name: "Buyer", billingEmail: null });
    await control(`checkout/${(await startCheckout(tenantAccount, { price: "team_monthly", seats: 5 })).id}/pay`, {
      card: "4242424242424242",
    });
  });
  const all = await Array.fromAsync(stripe.events.list({ limit: 100 }));
  return all
    .filter(({ type }) => (EVENT_TYPES as string[]).includes(type) && !/^(price|product)\./.test(type))
    .reverse();
}

async function reset(): Promise<void> {
  await untilNone("pgboss.job where state = 'active'");
  await db().execute(
    sql`truncate stripe_events, subscriptions, invoices, mails, stripe.subscriptions, stripe.invoices, stripe.customers cascade`,
  );
  await db().execute(sql`delete from pgboss.job`);
}

function benchAck(events: Stripe.Event[], peer: Peer, { seconds, rounds }: Effort): Promise<Pair> {
  const templates = events
    .filter(({ type }) => type === "customer.subscription.created")
    .map((event) => JSON.stringify({ ...event, id: "EVENT_ID" }));
  let next = 0;
  const side = (deliver: Deliver) => (): Promise<number> =>
    rate(seconds, () =>
      deliver(templates[next++ % templates.length]?.replace("EVENT_ID", `evt_${randomUUID()}`) ?? ""),
    );
  return compare(rounds, side(toUs), side(to(peer)));
}

async function benchSettle(
  events: Stripe.Event[],
  peer: Peer,
  { purchases, rounds }: Effort,
): Promise<{ pair: Pair; calls: object }> {
  const payloads = events.map((event) => JSON.stringify(event));
  const calls = { ours: 0, against: 0 };
  sdk().on("request", () => calls.ours++);
  peer.stripe.on("request", () => calls.against++);
  const side = (name: keyof typeof calls, deliver: Deliver, table: string) => async (): Promise<number> => {
    await reset();
    calls[name] = 0;
    const start = performance.now();
    await eachByCallers(payloads, deliver);
    await untilNone("stripe_events where status = 'pending'");
    const seconds = (performance.now() - start) / 1000;
    if ((await count(`${table} where status = 'active'`)) !== purchases) throw new Error(`${table} is not right.`);
    console.error(`  ${name}: ${purchases} purchases settled in ${seconds.toFixed(1)} seconds`);
    return purchases / seconds;
  };
  const pair = await compare(
    Math.min(rounds, 3),
    side("ours", toUs, "subscriptions"),
    side("against", to(peer), "stripe.subscriptions"),
  );
  return { pair, calls: { ...calls, events: payloads.length } };
}

/** Changes seats twice in one second. Half of the subscriptions get their two events in the wrong order. */
async function countWrong(stripe: Stripe, peers: Record<string, Peer>): Promise<object> {
  const { data: subscriptions } = await stripe.subscriptions.list({ limit: 50 });
  for (const quantity of [6, 7]) {
    await eachByCallers(subscriptions, ({ id, items }) =>
      stripe.subscriptions.update(id, { items: [{ id: items.data[0]?.id, quantity }], proration_behavior: "none" }),
    );
  }
  const { data: newestFirst } = await stripe.events.list({
    type: "customer.subscription.updated",
    limit: subscriptions.length * 2,
  });
  const pairs = subscriptions.map(({ id }, place) => {
    const own = newestFirst
      .filter(({ data }) => (data.object as Stripe.Subscription).id === id)
      .map((event) => JSON.stringify({ ...event, created: newestFirst[0]?.created }));
    return place % 2 ? own : own.reverse();
  });
  const wrong: Record<string, number> = { of: subscriptions.length };
  for (const [name, deliver] of Object.entries({
    ours: toUs,
    ...Object.fromEntries(Object.entries(peers).map(([name, peer]) => [name, to(peer)])),
  })) {
    await reset();
    await eachByCallers(pairs, async (payloads) => {
      for (const payload of payloads) await deliver(payload);
    });
    await untilNone("stripe_events where status = 'pending'");
    wrong[name] =
      subscriptions.length -
      (await count(name === "ours" ? "subscriptions where seats = 7" : "stripe.subscription_items where quantity = 7"));
  }
  return wrong;
}

/** From a purchase's event to the first check that gives the plan. */
async function timeToAccess(events: Stripe.Event[], samples: number): Promise<number> {
  await reset();
  const purchases = events.filter((event) => event.type === "customer.subscription.created").values();
  const arrive = async (): Promise<void> => {
    const event = purchases.next().value as Stripe.CustomerSubscriptionCreatedEvent;
    await toUs(JSON.stringify(event));
    const owner = { tenantId: event.data.object.metadata.tenant_id ?? "", memberId: null };
    while ((await snapshotForService(owner)).access.source !== "subscription") await sleep(3);
  };
  return p95(samples, arrive, () => sleep(60));
}

export async function benchWebhooks(stage: Stage, effort: Effort): Promise<Results> {
  const databaseUrl = await stage.use("hooks");
  const stripe = stripeAt(stage.sandbox.url);
  const [plain, revalidating] = [
    await startPeer(databaseUrl, stage.sandbox.url, false),
    await startPeer(databaseUrl, stage.sandbox.url, true),
  ];
  const events = await purchase(stripe, effort.purchases);
  const ack = await benchAck(events, plain, effort);

  await reset();
  await stage.sandbox.ask(STRIPE_MS);
  const worker = await startWorker();
  const settle = await benchSettle(events, revalidating, effort);
  const toAccess = await timeToAccess(events, effort.samples);
  const wrong = await countWrong(stripe, { against: plain, against_revalidating: revalidating });
  await Promise.all([worker.stop(), plain.close(), revalidating.close()]);
  return {
    pairs: { webhook_ack: ack, webhook_settle: settle.pair },
    figures: {
      webhook_settle_stripe_calls: settle.calls,
      wrong_final_states: wrong,
      webhook_to_access_p95_ms: toAccess,
    },
  };
}
