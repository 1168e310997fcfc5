import { appendFileSync, cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type Stripe from "stripe";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import type { SandboxOptions } from "../../sandbox";
import { type Bench, DAY, HOUR, openBench, openReceiver, type Receiver } from "./bench";

type Listening = Bench & { receiver: Receiver; events(): Stripe.Event[] };

async function listen(
  enabled_events: Stripe.WebhookEndpointCreateParams.EnabledEvent[],
  options?: SandboxOptions,
): Promise<Listening> {
  const [bench, receiver] = [await openBench(options), await openReceiver()];
  const { secret = "" } = await bench.stripe.webhookEndpoints.create({ url: receiver.url, enabled_events });
  return {
    ...bench,
    receiver,
    events: () =>
      receiver.received.map(({ body, signature }) => bench.client.webhooks.constructEvent(body, signature, secret)),
  };
}

describe("deliveries", () => {
  it("are signed, limited to the enabled types, and say what changed", async () => {
    const { stripe, sandbox, subscribe, events } = await listen(["customer.subscription.updated"]);
    const { id } = await subscribe();
    await stripe.subscriptions.update(id, { cancel_at_period_end: true }, { idempotencyKey: "cancel" });
    await sandbox.settle();
    expect(events()).toMatchObject([
      {
        request: { idempotency_key: "cancel" },
        data: { object: { id }, previous_attributes: { cancel_at: null, cancel_at_period_end: false } },
      },
    ]);
    expect((await stripe.webhookEndpoints.list()).data[0]).not.toHaveProperty("secret");
  });

  it("are retried until the endpoint answers 2xx", async () => {
    const { stripe, receiver, sandbox } = await listen(["*"], { retryDelaysMs: [10, ...Array(50).fill(100)] });
    receiver.status = 500;
    await stripe.customers.create();
    await vi.waitFor(() => expect(receiver.received.length).toBeGreaterThan(1), 5000);
    expect((await stripe.events.list({ delivery_success: false })).data).toHaveLength(1);
    receiver.status = 200;
    await vi.waitFor(
      async () => expect((await stripe.events.list({ delivery_success: false })).data).toEqual([]),
      5000,
    );
    await sandbox.settle();
    expect(new Set(receiver.received.map(({ body }) => body)).size).toBe(1);
  });

  it.each([
    ["drop", 0],
    ["duplicate", 2],
    ["normal", 1],
  ])("in %s mode arrive %i times", async (mode, times) => {
    const { stripe, sandbox, control, events, eventTypes } = await listen(["*"]);
    await control("delivery", { mode });
    await stripe.customers.create();
    await sandbox.settle();
    expect([events().length, await eventTypes()]).toEqual([times, ["customer.created"]]);
  });

  it("in shuffle mode all arrive, out of order", async () => {
    const { sandbox, control, subscribe, events, eventTypes } = await listen(["*"]);
    await control("delivery", { mode: "shuffle" });
    await subscribe();
    await sandbox.settle();
    const [arrived, raised] = [events().map(({ type }) => type), await eventTypes()];
    expect(arrived).not.toEqual(raised);
    expect(arrived.toSorted()).toEqual(raised.toSorted());
  });
});

describe("the clock", () => {
  it("works through renewals in order, and tells the app before it delivers their events", async () => {
    const calls: [number, number][] = [];
    let delivered = (): number => 0;
    const onClockChange = async (offset: number): Promise<void> => {
      await new Promise((resolve) => setTimeout(resolve, 50));
      calls.push([offset, delivered()]);
    };
    const { sandbox, subscribe, advance, events } = await listen(["invoice.paid"], { onClockChange });
    const { created } = await subscribe();
    await sandbox.settle();
    delivered = () => events().length;
    await advance(95 * DAY);
    expect(calls[1]).toEqual([(calls[0]?.[0] ?? 0) + 95 * DAY, 1]);
    expect(events().map((event) => event.created - created)).toEqual([
      0,
      30 * DAY + HOUR,
      61 * DAY + HOUR,
      91 * DAY + HOUR,
    ]);
  });

  it("lets things fall due as real time passes", async () => {
    const { stripe, subscribe, events } = await listen(["customer.subscription.deleted"]);
    const { id, created } = await subscribe();
    await stripe.subscriptions.update(id, { cancel_at: created + 3, proration_behavior: "none" });
    await vi.waitFor(() => expect(events()).toMatchObject([{ created: created + 3 }]), 10_000);
  });

  it("leaves a customer on a test clock alone", async () => {
    const { stripe, subscribe, customer, advance } = await openBench();
    const clock = await stripe.testHelpers.testClocks.create({ frozen_time: 1_800_000_000 });
    const { id } = await subscribe({ customer: await customer({ test_clock: clock.id }) });
    await advance(400 * DAY);
    expect((await stripe.invoices.list({ subscription: id })).data).toHaveLength(1);
    await expect(
      stripe.testHelpers.testClocks.advance(clock.id, { frozen_time: clock.frozen_time + 70 * DAY }),
    ).rejects.toMatchObject({ param: "frozen_time" });
  });

  it("announces no renewal that will not be charged", async () => {
    const { stripe, subscribe, advance, events } = await listen(["invoice.upcoming"]);
    await subscribe({ collection_method: "send_invoice", days_until_due: 60 });
    await stripe.subscriptions.update((await subscribe()).id, { pause_collection: { behavior: "void" } });
    await advance(29 * DAY);
    expect(events()).toEqual([]);
  });

  it("refuses to run backwards", async () => {
    expect((await (await openBench()).control("clock/advance", { seconds: -1 })).status).toBe(400);
  });

  it("announces a trial's end and a renewal ahead of time, and forgets events after 30 days", async () => {
    const { subscribe, advance, events, eventTypes } = await listen([
      "customer.subscription.trial_will_end",
      "invoice.upcoming",
    ]);
    const { created } = await subscribe({ trial_period_days: 14 });
    await advance(31 * DAY);
    expect(events()).toMatchObject([
      { type: "invoice.upcoming", created: created + 7 * DAY, data: { object: { amount_due: 10_000 } } },
      { type: "customer.subscription.trial_will_end", created: created + 11 * DAY },
    ]);
    expect(await eventTypes()).not.toContain("customer.created");
  });
});

it("a sandbox that was killed keeps its objects, clock, keys, agenda and undelivered events", async () => {
  const root = mkdtempSync(join(tmpdir(), "sandbox-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const first = await listen(["customer.subscription.created"], {
    dataDir: join(root, "running"),
    retryDelaysMs: [60_000],
  });
  first.receiver.status = 503;
  const { id } = await first.subscribe();
  await first.advance(20 * DAY);
  const keyed = await first.stripe.customers.create({}, { idempotencyKey: "key" });
  // A copy taken while it runs, with half a line at its end, is what a SIGKILL leaves.
  cpSync(join(root, "running"), join(root, "killed"), { recursive: true });
  appendFileSync(join(root, "killed/journal.jsonl"), '[["customer","cus_torn",{"id');

  first.receiver.status = 200;
  const second = await openBench({ dataDir: join(root, "killed") });
  await second.sandbox.settle();
  expect(first.events()).toHaveLength(2);
  expect((await second.stripe.customers.create({}, { idempotencyKey: "key" })).id).toBe(keyed.id);
  await second.advance(11 * DAY);
  expect(await second.latestInvoice(id)).toMatchObject({ billing_reason: "subscription_cycle", status: "paid" });
});
