import { recurrenceOf } from "../billing/pricing";
import { issueInvoice } from "../invoices/collection";
import { pendingItemsFor } from "../invoices/lines";
import type { Pending, SubscriptionRow } from "../state/rows";
import { nowFor, type World } from "../state/world";
import { addIntervals } from "../time/calendar";
import { invalid } from "../wire/errors";
import { dropPending, PAYMENT_WINDOW } from "./apply-change";
import { draftInvoice } from "./invoicing";
import { termsOf } from "./terms";

/** Starts a period now. The subscription stays paused until its invoice has been paid or, by default, attempted. */
export function resumeSubscription(
  world: World,
  subscription: SubscriptionRow,
  kind: Exclude<Pending["kind"], "update">,
): void {
  if (subscription.status !== "paused") throw invalid("Only a subscription whose status is paused can be resumed.");
  if (subscription.collection_method === "send_invoice")
    throw invalid("Only a subscription that is charged automatically can be resumed.");
  dropPending(world, subscription);
  const now = nowFor(world, subscription);
  const period = { start: now, end: addIntervals(now, recurrenceOf(world, subscription.items)) };
  const terms = termsOf({ ...subscription, period, billing_cycle_anchor: now });
  for (const item of terms.items) item.unbilledSince = now;
  const invoice = draftInvoice(world, subscription, terms, {
    reason: "subscription_update",
    items: pendingItemsFor(world, subscription),
    opensPeriod: true,
    autoAdvance: false,
  });
  subscription.hidden.pending = { kind, invoice: invoice.id, expiresAt: now + PAYMENT_WINDOW, terms };
  issueInvoice(world, invoice, kind === "resume_on_payment_success" ? {} : null);
}
