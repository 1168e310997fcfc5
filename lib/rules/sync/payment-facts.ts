import type { StripeSubscription } from "@/lib/rules/mirror/remote";
import { hasEnded, isOwed } from "@/lib/rules/mirror/selectors";
import type { InvoiceFacts, Subscription } from "@/lib/rules/mirror/types";

type PaymentFacts = Pick<Subscription, "pastDueSince" | "paidThrough" | "firstPayment" | "paidAhead" | "windowAnchor">;
/** What the last mirror knew. `processingIds` are the invoices whose slow payment was then on its way. */
type Earlier = Partial<Pick<Subscription, "pastDueSince" | "anchor" | "windowAnchor">> & {
  processingIds?: string[];
  now?: Date;
};

export const opensPeriod = ({ reason }: InvoiceFacts): boolean =>
  reason === "subscription_cycle" || reason === "subscription_create";

/**
 * The oldest debt since a period was last paid for. Stripe's status follows the newest invoice alone, so paying for
 * one more seat makes a subscription `active` although its renewal failed; that renewal still counts here.
 */
function oldestDebt(
  { status, collectionPaused }: StripeSubscription,
  oldestFirst: InvoiceFacts[],
  { pastDueSince }: Earlier,
): InvoiceFacts | undefined {
  const since = (...settled: string[]): InvoiceFacts[] =>
    oldestFirst.slice(oldestFirst.findLastIndex((each) => opensPeriod(each) && settled.includes(each.status)) + 1);
  if (status === "past_due" || status === "unpaid") return since("paid").find(isOwed);
  if (status !== "active" || collectionPaused) return undefined;
  // Only the first debit is waited for. Stripe counts its own retries, but not a customer's.
  const awaited = ({ processing, attempts, finalizedAt }: InvoiceFacts): boolean =>
    processing && attempts <= 1 && Number(pastDueSince ?? 0) < Number(finalizedAt);
  const failed = (invoice: InvoiceFacts): boolean =>
    invoice.reason === "subscription_cycle" &&
    invoice.status === "open" &&
    invoice.attempts > 0 &&
    !invoice.dueAt &&
    !awaited(invoice);
  // Stripe also counts a written-off invoice as settled. Only a void one is: that is a waiver.
  return since("paid", "void").find((invoice) => invoice.status === "uncollectible" || failed(invoice));
}

/**
 * Stripe tries a card as it finalises the invoice, so that is the time of the first failure, however late we hear of
 * it. A bank debit fails days later, at a time that Stripe does not keep, so there it is when we first see it.
 */
function firstFailure(remote: StripeSubscription, invoices: InvoiceFacts[], earlier: Earlier): Date | null {
  const debt = oldestDebt(remote, invoices, earlier);
  const tried = debt?.dueAt ?? debt?.finalizedAt;
  if (!debt || !tried) {
    const overdue = remote.status === "past_due" || remote.status === "unpaid";
    return overdue ? (earlier.pastDueSince ?? remote.items[0]?.periodStart ?? remote.startedAt) : null;
  }
  if (earlier.pastDueSince && earlier.pastDueSince >= tried) return earlier.pastDueSince;
  return (earlier.processingIds?.includes(debt.id) && !debt.dueAt && earlier.now) || tried;
}

/** With a bank debit, Stripe can call a subscription active before any money has arrived, and after it failed to. */
function firstPayment(remote: StripeSubscription, invoices: InvoiceFacts[]): PaymentFacts["firstPayment"] {
  const neverPaid =
    remote.collectionMethod === "charge_automatically" &&
    !hasEnded(remote) &&
    invoices.some(({ reason }) => reason === "subscription_create") &&
    invoices.every(({ status }) => status !== "paid");
  if (!neverPaid) return null;
  return invoices.some(({ processing }) => processing) ? "processing" : "failed";
}

function isPaidAhead({ bridgedUntil, trialStart }: StripeSubscription, invoices: InvoiceFacts[]): boolean {
  const paidBefore = ({ status, total, createdAt }: InvoiceFacts): boolean =>
    status === "paid" && total > 0 && trialStart !== null && createdAt <= trialStart;
  return bridgedUntil !== null || invoices.some(paidBefore);
}

/** Stripe's anchor also moves for nothing, as when a trial is extended. That must not refill an allowance. */
function windowAnchor(remote: StripeSubscription, invoices: InvoiceFacts[], earlier: Earlier): Date {
  const { status, anchor, startedAt } = remote;
  if (status !== "trialing" && invoices.some(({ createdAt, total }) => total > 0 && createdAt >= anchor)) return anchor;
  const onTrial = status === "trialing" && !isPaidAhead(remote, invoices);
  return earlier.windowAnchor ?? earlier.anchor ?? (onTrial ? startedAt : anchor);
}

/** What a subscription's invoices, oldest first, say that its status does not. */
export function paymentFacts(remote: StripeSubscription, invoices: InvoiceFacts[], earlier: Earlier): PaymentFacts {
  const ends = invoices.flatMap(({ status, coversUntil }) => (status === "paid" && coversUntil ? +coversUntil : []));
  return {
    pastDueSince: firstFailure(remote, invoices, earlier),
    paidThrough: ends.length > 0 ? new Date(Math.max(...ends)) : null,
    firstPayment: firstPayment(remote, invoices),
    paidAhead: isPaidAhead(remote, invoices),
    windowAnchor: windowAnchor(remote, invoices, earlier),
  };
}
