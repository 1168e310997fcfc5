import Stripe from "stripe";
import { z } from "zod";
import { AppError } from "@/lib/base/errors";
import { parseInput } from "@/lib/base/input";
import type { Clue } from "@/lib/rules/sync/focus";

/** All that is taken from an event: who it is about. `subject` is null for a type that needs no work. */
export type Hint = { id: string; type: string; live: boolean; account: string | null; subject: string | null };

/** While an endpoint fails to take this event, Stripe holds back every invoice on the account, for up to 72 hours. */
export const HOLDS_UP_INVOICES = "invoice.created";

export const EVENT_TYPES: Stripe.WebhookEndpointCreateParams.EnabledEvent[] = [
  "charge.dispute.closed",
  "charge.dispute.created",
  "charge.dispute.updated",
  "charge.refunded",
  "checkout.session.async_payment_failed",
  "checkout.session.async_payment_succeeded",
  "checkout.session.completed",
  "customer.deleted",
  "customer.discount.created",
  "customer.discount.deleted",
  "customer.discount.updated",
  "customer.subscription.created",
  "customer.subscription.deleted",
  "customer.subscription.paused",
  "customer.subscription.pending_update_applied",
  "customer.subscription.pending_update_expired",
  "customer.subscription.resumed",
  "customer.subscription.trial_will_end",
  "customer.subscription.updated",
  "customer.updated",
  "entitlements.active_entitlement_summary.updated",
  "invoice.deleted",
  "invoice.finalization_failed",
  "invoice.finalized",
  "invoice.marked_uncollectible",
  "invoice.paid",
  "invoice.payment_action_required",
  "invoice.payment_failed",
  "invoice.updated",
  "invoice.voided",
  "invoiceitem.created",
  "invoiceitem.deleted",
  "payment_method.attached",
  "payment_method.automatically_updated",
  "payment_method.detached",
  "payment_method.updated",
  "price.created",
  "price.deleted",
  "price.updated",
  "product.created",
  "product.deleted",
  "product.updated",
  "subscription_schedule.canceled",
  "subscription_schedule.released",
  "subscription_schedule.updated",
];

const HANDLED: ReadonlySet<string> = new Set([...EVENT_TYPES, HOLDS_UP_INVOICES]);
const TOLERANCE_SECONDS = 300;

const word = z.string("must be text").regex(/^[!-~]{1,255}$/, "must be a Stripe name or id");
const reference = z
  .union([word, z.object({ id: word }).transform(({ id }) => id)])
  .nullish()
  .catch(null);
const about = z
  .object({
    id: reference,
    object: reference,
    customer: reference,
    charge: reference,
    latest_invoice: reference,
    proration: z.boolean().catch(false),
  })
  .nullish()
  .catch(null);
const envelope = z.object({
  id: word,
  type: word,
  livemode: z.boolean().catch(false),
  account: reference,
  context: reference,
  data: z.object({ object: about, previous_attributes: about }).nullish().catch(null),
});

function subjectOf({ id, type, data }: z.infer<typeof envelope>): string | null {
  if (METER_ERROR_TYPES.includes(type)) return `meter-errors:${id}`;
  if (!HANDLED.has(type)) return null;
  if (/^(price|product)\./.test(type)) return "prices";
  if (type.startsWith("charge.dispute.")) return data?.object?.charge ? `charge:${data.object.charge}` : null;
  // A detached payment method names its customer only among its previous attributes.
  const customer =
    data?.object?.object === "customer"
      ? data.object.id
      : (data?.object?.customer ?? data?.previous_attributes?.customer);
  return customer ? `customer:${customer}` : null;
}

export function hintOf(event: unknown): Hint {
  const parsed = parseInput(envelope, event);
  // A connected account's event names it: a thin one at the end of its context's path.
  const account = parsed.account ?? parsed.context?.split("/").at(-1) ?? null;
  return { id: parsed.id, type: parsed.type, live: parsed.livemode, account, subject: subjectOf(parsed) };
}

export function clueOf(event: unknown): Clue {
  const { type, data } = parseInput(envelope, event);
  const { id, object, latest_invoice: latest, proration = false } = data?.object ?? {};
  // A new subscription's invoice is new too. Naming it lets the sync ask for both at once.
  const invoiceId = object === "invoice" ? id : type === "customer.subscription.created" ? latest : null;
  return { type, invoiceId: invoiceId ?? null, proration };
}

/** Any one secret may match, so that a secret can be rotated without losing events. */
export function verifySignature(body: Uint8Array, header: string | null, secrets: string[]): void {
  const signed = secrets.some((secret) => {
    try {
      return Stripe.webhooks.signature?.verifyHeader(body, header ?? "", secret, TOLERANCE_SECONDS);
    } catch {
      // The SDK's message can hold the end of the secret.
      return false;
    }
  });
  if (!signed) throw new AppError("invalid_signature");
}

export const METER_ERROR_TYPES = ["v1.billing.meter.error_report_triggered", "v1.billing.meter.no_meter_found"];
