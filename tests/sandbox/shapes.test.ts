import { expect, it } from "vitest";
import { type Bench, CARDS, openBench } from "./bench";
import { hasRecordings, NO_RECORDINGS, recording } from "./recordings";

type Json = { [key: string]: unknown };

const isObject = (value: unknown): value is Json => typeof value === "object" && value !== null;

/** The recorded fields that ours lacks. Where either side has null or an id, there is nothing below to compare. */
function missing(recorded: unknown, ours: unknown, path = ""): string[] {
  if (!isObject(recorded) || !isObject(ours)) return [];
  if (Array.isArray(recorded)) return missing(recorded[0], ours[0], `${path}[]`);
  return Object.keys(recorded).flatMap((key) =>
    key in ours ? missing(recorded[key], ours[key], `${path}.${key}`) : `${path}.${key}`,
  );
}

/** As JSON, since the SDK turns decimals into objects. */
const onTheWire = (value: unknown): unknown => JSON.parse(JSON.stringify(value));

const withInvoice = { expand: ["latest_invoice.payments", "latest_invoice.confirmation_secret"] };

const MAKERS: Record<string, (bench: Bench) => Promise<unknown>> = {
  "2026-03-25.dahlia_customer": async ({ stripe, customer }) => stripe.customers.retrieve(await customer()),
  "2026-03-25.dahlia_payment-method": async ({ stripe, customer }) =>
    (await stripe.customers.listPaymentMethods(await customer())).data[0],
  "2026-03-25.dahlia_checkout-session_open": ({ checkout }) => checkout(),
  "2026-03-25.dahlia_portal-session": async ({ stripe, customer }) =>
    stripe.billingPortal.sessions.create({ customer: await customer() }),
  "2026-03-25.dahlia_subscription_active": ({ subscribe }) => subscribe(withInvoice),
  "2026-03-25.dahlia_subscription_trialing": ({ subscribe }) => subscribe({ ...withInvoice, trial_period_days: 7 }),
  "2026-03-25.dahlia_subscription_incomplete": ({ subscribe }) =>
    subscribe({ ...withInvoice, payment_behavior: "default_incomplete" }),
  "2025-10-29.clover_subscription_canceled": async ({ stripe, subscribe }) =>
    stripe.subscriptions.cancel((await subscribe()).id, withInvoice),
  "2025-10-29.clover_subscription_pause-collection": async ({ stripe, subscribe }) =>
    stripe.subscriptions.update((await subscribe()).id, { ...withInvoice, pause_collection: { behavior: "void" } }),
  "2026-03-25.dahlia_invoice_subscription-create": async ({ subscribe, latestInvoice }) =>
    latestInvoice((await subscribe()).id),
  "2026-03-25.dahlia_invoice-payments_list": async ({ stripe, subscribe }) =>
    stripe.invoicePayments.list({ invoice: String((await subscribe()).latest_invoice) }),
  "2026-03-25.dahlia_charge": async ({ stripe, subscribe }) =>
    (
      await stripe.charges.list({
        customer: (await subscribe()).customer,
        expand: ["data.payment_intent", "data.refunds"],
      })
    ).data[0],
  "2025-10-29.clover_invoice_proration": async (bench) => {
    const { id, items } = await bench.subscribe();
    await bench.stripe.subscriptions.update(id, {
      items: [{ id: items.data[0]?.id, quantity: 9 }],
      proration_behavior: "always_invoice",
    });
    return bench.latestInvoice(id);
  },
  "2026-08-26.dahlia_preview_seats-up_create-prorations": async (bench) => {
    const { id, created, items } = await bench.subscribe();
    const subscription_details = { items: [{ id: items.data[0]?.id, quantity: 9 }], proration_date: created };
    return bench.stripe.invoices.createPreview({ subscription: id, subscription_details });
  },
};

it.for(Object.entries(MAKERS))("has every field of %s", async ([name, make], { skip }) => {
  skip(!hasRecordings, NO_RECORDINGS);
  expect(missing(recording(`objects/${name}.json`), onTheWire(await make(await openBench())))).toEqual([]);
});

it("has every field of the sample schedule and portal configuration", async ({ skip }) => {
  skip(!hasRecordings, NO_RECORDINGS);
  const { stripe, subscribe } = await openBench();
  const ours = {
    subscription_schedule: await stripe.subscriptionSchedules.create({ from_subscription: (await subscribe()).id }),
    "billing_portal.configuration": await stripe.billingPortal.configurations.create({
      features: { invoice_history: { enabled: true } },
    }),
  };
  const samples = recording<Json>("objects/openapi-samples.json");
  expect(Object.entries(ours).flatMap(([name, object]) => missing(samples[name], object, name))).toEqual([]);
});

it("has the recorded state of a first invoice that waits for 3-D Secure", async ({ skip }) => {
  skip(!hasRecordings, NO_RECORDINGS);
  const { stripe, subscribe, control } = await openBench();
  const customer = (await stripe.customers.create()).id;
  await control(`customers/${customer}/card`, { card: CARDS.secureAlways });
  const { latest_invoice: recorded } = recording<{ latest_invoice: Json }>(
    "objects/2026-03-25.dahlia_subscription_incomplete.json",
  );
  const { status, attempt_count, attempted, auto_advance, next_payment_attempt } = recorded;
  expect((await subscribe({ customer, ...withInvoice })).latest_invoice).toMatchObject({
    status,
    attempt_count,
    attempted,
    auto_advance,
    next_payment_attempt,
  });
  expect((await stripe.paymentIntents.list()).data).toMatchObject([{ setup_future_usage: "off_session" }]);
});
