import { z } from "zod";
import { AuthenticationNeeded } from "../hosted/card-entry";
import { completeSession, successUrl } from "../hosted/checkout";
import { payHostedInvoice } from "../hosted/invoice";
import { chargeFromNowOn, createCard } from "../payments/methods";
import { cardByNumber } from "../payments/test-cards";
import { DELIVERY_MODES, RETRY_ENDINGS } from "../state/rows";
import { changeSettings, liveCustomer, settingsOf } from "../state/world";
import { DAY, isoTime } from "../time/calendar";
import { optional, parseParams, text } from "../wire/params";
import { decodeJson, readBody } from "./body";
import { type App, perform, type Runtime } from "./runtime";

type Control = (runtime: Runtime, input: unknown, id: string) => object | Promise<object>;

function control<Schema extends z.ZodType>(
  schema: Schema,
  run: (runtime: Runtime, params: z.output<Schema>, id: string) => object | Promise<object>,
): Control {
  return (runtime, input, id) => run(runtime, parseParams(schema, input), id);
}

const cardEntry = optional({ card: z.string(), authenticate: z.boolean() });
const payment = optional({
  ...cardEntry.shape,
  bank: z.enum(["succeeds", "fails"]),
  country: z.string().length(2),
  promotion_code: text,
  quantity: z.int(),
  tax_id: text,
});

const payCheckout = control(payment, (runtime, params, id) => {
  const session = perform(runtime, (world) => completeSession(world, id, params));
  return { status: session.status, redirect_url: successUrl(session) };
});

const payInvoice = control(cardEntry, (runtime, params, id) => {
  const outcome = perform(runtime, (world) => payHostedInvoice(world, id, params));
  if ("error" in outcome) throw outcome.error;
  return { status: outcome.status === "succeeded" ? "paid" : "processing", redirect_url: null };
});

export const setCard = control(z.strictObject({ card: text }), (runtime, { card }, id) =>
  perform(runtime, (world) => {
    const method = createCard(world, cardByNumber(card));
    chargeFromNowOn(world, liveCustomer(world, id), method);
    return { payment_method: method.id };
  }),
);

export const advanceClock = control(
  z.strictObject({
    seconds: z
      .int()
      .min(0)
      .max(3660 * DAY),
  }),
  async ({ clock, world }, { seconds }) => {
    await clock.advance(seconds);
    return { now: isoTime(world.now), offset_seconds: settingsOf(world).offset };
  },
);

export const setDelivery = control(z.strictObject({ mode: z.enum(DELIVERY_MODES) }), (runtime, { mode }) => {
  perform(runtime, (world) => changeSettings(world, { delivery: mode }));
  return { mode };
});

export const setRetryEnding = control(
  z.strictObject({ after_retries: z.enum(RETRY_ENDINGS) }),
  (runtime, { after_retries }) => {
    perform(runtime, (world) => changeSettings(world, { afterRetries: after_retries }));
    return { after_retries };
  },
);

const CONTROLS: Record<string, Control> = {
  "checkout/:id/pay": payCheckout,
  "invoices/:id/pay": payInvoice,
  "customers/:id/card": setCard,
  "clock/advance": advanceClock,
  delivery: setDelivery,
  settings: setRetryEnding,
};

export function mountControls(app: App, runtime: Runtime): void {
  for (const [path, run] of Object.entries(CONTROLS)) {
    app.post(`/_sandbox/${path}`, async (c) => {
      try {
        return c.json(await run(runtime, decodeJson(await readBody(c)), c.req.param("id") ?? ""));
      } catch (error) {
        if (error instanceof AuthenticationNeeded) return c.json({ status: "requires_action", redirect_url: null });
        throw error;
      }
    });
  }
}
