import type Stripe from "stripe";
import { toSeconds } from "../calendar";
import { call } from "./client";

export type Cancellation = { reason: string | null };

function detailsOf({ reason }: Cancellation): { cancellation_details?: { comment: string } } {
  return reason ? { cancellation_details: { comment: reason } } : {};
}

export async function updateSubscription(
  id: string,
  params: Stripe.SubscriptionUpdateParams,
  idempotencyKey: string,
): Promise<void> {
  await call((api) => api.subscriptions.update(id, { proration_behavior: "none", ...params }, { idempotencyKey }));
}

/** Without credit for the unused time. What is already owed, such as pending prorations, is invoiced. */
export async function cancelNow(id: string, cancellation: Cancellation, idempotencyKey: string): Promise<void> {
  const params = { prorate: false, invoice_now: true, ...detailsOf(cancellation) };
  await call((api) => api.subscriptions.cancel(id, params, { idempotencyKey }));
}

export function cancelAtPeriodEnd(id: string, cancellation: Cancellation, idempotencyKey: string): Promise<void> {
  return updateSubscription(id, { cancel_at_period_end: true, ...detailsOf(cancellation) }, idempotencyKey);
}

/** A cancellation is undone the way it was made, and the portal makes it with `cancel_at` alone. */
export async function undoCancellation(id: string, idempotencyKey: string): Promise<void> {
  const flagged = (await call((api) => api.subscriptions.retrieve(id))).cancel_at_period_end;
  await updateSubscription(id, flagged ? { cancel_at_period_end: false } : { cancel_at: "" }, idempotencyKey);
}

/** Invoices raised during the pause are voided. Without a date it lasts until it is lifted. */
export function pauseCollection(id: string, until: Date | null, idempotencyKey: string): Promise<void> {
  const pause = { behavior: "void", ...(until && { resumes_at: toSeconds(until) }) } as const;
  return updateSubscription(id, { pause_collection: pause }, idempotencyKey);
}

export function resumeCollection(id: string, idempotencyKey: string): Promise<void> {
  return updateSubscription(id, { pause_collection: "" }, idempotencyKey);
}
