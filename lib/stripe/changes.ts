import type Stripe from "stripe";
import { fromSeconds } from "../calendar";
import { call, idOf, listAll } from "./client";
import { allLines } from "./read";

/** The plan's item, as it should be. The quantity is always sent: Stripe resets it to 1 when the price changes. */
export type ItemChange = {
  subscriptionId: string;
  itemId: string;
  priceId: string;
  quantity: number;
  metered: MeteredEdit[];
};
/** Without an item it adds one, and without a price it removes one. */
export type MeteredEdit = { itemId: string | null; priceId: string | null };

export type PreviewLine = {
  description: string;
  amount: number;
  discount: number;
  /** Only tax that is added on top. */
  tax: number;
  invoiceItemId: string | null;
  priceId: string | null;
  quantity: number | null;
  start: Date;
  end: Date;
};
export type Preview = { lines: PreviewLine[]; total: number; amountDue: number; startingBalance: number };

const sum = (parts: { amount: number }[]): number => parts.reduce((total, { amount }) => total + amount, 0);

function itemsOf({
  itemId,
  priceId,
  quantity,
  metered,
}: ItemChange): { id?: string; price?: string; quantity?: number; deleted?: boolean }[] {
  const edits = metered.map((edit) => ({
    id: edit.itemId ?? undefined,
    ...(edit.priceId ? { price: edit.priceId } : { deleted: true }),
  }));
  return [{ id: itemId, price: priceId, quantity }, ...edits];
}

export function toLine(line: Stripe.InvoiceLineItem): PreviewLine {
  const details = line.parent?.subscription_item_details ?? line.parent?.invoice_item_details;
  return {
    description: line.description ?? "",
    amount: line.amount,
    discount: sum(line.discount_amounts ?? []),
    tax: sum((line.taxes ?? []).filter((tax) => tax.tax_behavior === "exclusive")),
    invoiceItemId: details?.invoice_item ?? null,
    priceId: idOf(line.pricing?.price_details?.price),
    quantity: line.quantity,
    start: fromSeconds(line.period.start),
    end: fromSeconds(line.period.end),
  };
}

async function preview(params: Stripe.InvoiceCreatePreviewParams): Promise<Preview> {
  const invoice = await call((api) => api.invoices.createPreview(params));
  const { total, amount_due: amountDue, starting_balance: startingBalance } = invoice;
  return { lines: (await allLines(invoice)).map(toLine), total, amountDue, startingBalance };
}

/** The invoice that the change would raise at once. In flexible mode it holds older pending items too. */
export function previewProration(change: ItemChange, prorationDate: number): Promise<Preview> {
  return preview({
    subscription: change.subscriptionId,
    subscription_details: {
      items: itemsOf(change),
      proration_behavior: "always_invoice",
      proration_date: prorationDate,
    },
  });
}

/**
 * A whole period on the new terms. `restart` previews one that begins now, for when the next renewal would not show
 * them: a schedule overrides it, or the interval changes. `discountIds` are the discounts that will still apply.
 */
export function previewPeriod(change: ItemChange, restart: boolean, discountIds: string[] | null): Promise<Preview> {
  return preview({
    subscription: change.subscriptionId,
    subscription_details: {
      items: itemsOf(change),
      proration_behavior: "none",
      ...(restart && { billing_cycle_anchor: { type: "now" } }),
    },
    ...(discountIds && { discounts: discountIds.length > 0 ? discountIds.map((discount) => ({ discount })) : "" }),
  });
}

export async function pendingItemIds(customer: string): Promise<Set<string>> {
  const items = await listAll((api, page) => api.invoiceItems.list({ customer, pending: true, ...page }));
  return new Set(items.map((item) => item.id));
}

export type Billing =
  | { proration: "none" }
  | { proration: "create_prorations"; date: number }
  | { proration: "always_invoice"; date: number; onlyOncePaid: boolean };

export async function changeItem(change: ItemChange, billing: Billing, idempotencyKey: string): Promise<void> {
  const params: Stripe.SubscriptionUpdateParams = {
    items: itemsOf(change),
    proration_behavior: billing.proration,
    ...("date" in billing && { proration_date: billing.date }),
    ...("onlyOncePaid" in billing && billing.onlyOncePaid && { payment_behavior: "pending_if_incomplete" }),
  };
  await call((api) => api.subscriptions.update(change.subscriptionId, params, { idempotencyKey }));
}
