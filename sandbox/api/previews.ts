import { z } from "zod";
import { insertCustomer } from "../billing/customers";
import type { InvoiceRow, SubscriptionRow } from "../state/rows";
import { liveCustomer, type World } from "../state/world";
import { cancelNow } from "../subscriptions/cancel";
import { createSubscription, taxSetting } from "../subscriptions/create";
import { asPreview, draftRecurringInvoice, runToNextInvoice } from "../subscriptions/preview";
import { managedSubscription } from "../subscriptions/schedules";
import { updateSubscription } from "../subscriptions/update";
import { invalid, notFound, notImitated } from "../wire/errors";
import { currency, discountList, flag, optional, text, toggle } from "../wire/params";
import { type Route, route } from "./route";
import { billingMode, changeFields } from "./subscription-params";

const REMEMBERED_PREVIEWS = 500;

const request = optional({
  automatic_tax: toggle,
  currency,
  customer: text,
  discounts: discountList,
  preview_mode: z.enum(["next", "recurring"]),
  schedule: text,
  subscription: text,
  subscription_details: optional({ ...changeFields, billing_mode: billingMode, cancel_now: flag }),
});
type Request = z.output<typeof request>;

function subscriptionFor(world: World, params: Request): SubscriptionRow | undefined {
  if (params.schedule) {
    if (params.subscription || params.subscription_details)
      throw invalid("schedule cannot be used with the subscription fields.", "schedule");
    return managedSubscription(world, world.db.schedules.get(params.schedule, "schedule"));
  }
  if (!params.subscription) return undefined;
  const subscription = world.db.subscriptions.get(params.subscription, "subscription");
  if (params.customer && params.customer !== subscription.customer)
    throw invalid("The subscription belongs to another customer.", "customer");
  return subscription;
}

function previewNew(world: World, params: Request): InvoiceRow {
  const { items, cancel_at, cancel_at_period_end, cancel_now, ...details } = params.subscription_details ?? {};
  if (!items)
    throw invalid("Give a subscription, a schedule or subscription_details.items to preview.", "subscription");
  if (cancel_at || cancel_at_period_end || cancel_now)
    throw notImitated("cancelling in the preview of a new subscription", "subscription_details");
  const customer = params.customer ? liveCustomer(world, params.customer, "customer") : insertCustomer(world, null);
  const { subscription, invoice } = createSubscription(world, customer, { ...params, ...details, items });
  return params.preview_mode === "recurring" ? draftRecurringInvoice(world, subscription) : invoice;
}

function previewExisting(world: World, subscription: SubscriptionRow, params: Request): InvoiceRow | null {
  const { cancel_now, billing_mode, ...details } = params.subscription_details ?? {};
  if (subscription.ended_at !== null) return null;
  if (billing_mode && billing_mode.type !== subscription.billing_mode.type)
    throw notImitated("migrating the billing mode", "subscription_details[billing_mode]");
  if (params.currency && params.currency !== subscription.currency)
    throw invalid("The currency must be the subscription's.", "currency");
  if (params.automatic_tax) subscription.automatic_tax = taxSetting(world, subscription, params.automatic_tax.enabled);
  if (cancel_now) {
    const latest = subscription.latest_invoice;
    cancelNow(world, subscription, { invoice_now: true, prorate: details.proration_behavior !== "none" });
    return subscription.latest_invoice === latest ? null : world.db.invoices.get(subscription.latest_invoice ?? "");
  }
  const immediate = updateSubscription(world, subscription, { ...details, discounts: params.discounts });
  if (params.preview_mode === "recurring") return draftRecurringInvoice(world, subscription);
  return immediate ?? runToNextInvoice(world, subscription);
}

function preview(world: World, params: Request): InvoiceRow {
  const subscription = subscriptionFor(world, params);
  const invoice = subscription ? previewExisting(world, subscription, params) : previewNew(world, params);
  if (!invoice) throw notFound(`No upcoming invoices for customer: ${subscription?.customer}`, "invoice_upcoming_none");
  // A preview is not stored, yet its lines can be paged for a while.
  world.previewLines.set(invoice.id, invoice.lines);
  const [oldest] = world.previewLines.keys();
  if (oldest && world.previewLines.size > REMEMBERED_PREVIEWS) world.previewLines.delete(oldest);
  return asPreview(invoice, params.subscription_details?.proration_date);
}

export const previewRoute: Route = { ...route("POST /v1/invoices/create_preview", request, preview), isPreview: true };
