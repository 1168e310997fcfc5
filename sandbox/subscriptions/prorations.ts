import { spreadDiscounts } from "../billing/discounts";
import { share } from "../billing/money";
import { productName } from "../billing/pricing";
import { insertInvoiceItem, lineIdOf, pricingOf } from "../invoices/lines";
import { amountOf } from "../invoices/totals";
import type { Debit, InvoiceItemRow, Item, ProrationBehavior, SubscriptionRow, Terms } from "../state/rows";
import type { World } from "../state/world";
import { formatDay } from "../time/calendar";
import { licensedAmount } from "./items";
import { isInTrial } from "./terms";

/** The SDK lets any string into its enums. */
export function prorationOf(behavior: string): ProrationBehavior {
  return behavior === "always_invoice" ? "always_invoice" : behavior === "none" ? "none" : "create_prorations";
}

/** Credits unused time: in flexible mode on what was billed, in classic mode on today's price and discount. */
export function creditUnusedTime(
  world: World,
  subscription: SubscriptionRow,
  items: Item[],
  from: number,
): InvoiceItemRow[] {
  return items.flatMap((item) => {
    const isFlexible = subscription.billing_mode.type === "flexible";
    const debit = isFlexible ? item.debit : wholePeriod(world, subscription, subscription.currency, item);
    return debit ? prorate(world, subscription, item, debit, from, -1) : [];
  });
}

/** Charges for the rest of the period, and notes on each item what it was billed. */
export function chargeRemainingTime(
  world: World,
  subscription: SubscriptionRow,
  terms: Terms,
  items: Item[],
  from: number,
): InvoiceItemRow[] {
  return items.flatMap((item) => {
    const debit = wholePeriod(world, terms, subscription.currency, item);
    const charges = debit ? prorate(world, subscription, item, debit, from, 1) : [];
    item.debit = debit && charges[0] ? { ...debit, source: { invoiceItem: charges[0].id } } : null;
    return charges;
  });
}

function wholePeriod(world: World, terms: Terms, currency: string, item: Item): Debit | null {
  if (item.quantity === null || isInTrial(terms)) return null;
  const charges = terms.items.map((each) => ({
    amount: licensedAmount(world, [each], currency),
    product: world.db.prices.get(each.price).product,
  }));
  const position = terms.items.findIndex(({ id }) => id === item.id);
  const discount = amountOf(spreadDiscounts(world, terms.discounts, currency, charges)[position] ?? []);
  return {
    price: item.price,
    quantity: item.quantity,
    amount: charges[position]?.amount ?? 0,
    discount,
    period: terms.period,
  };
}

/** The amount and the discount are each prorated by the second and rounded, and the line shows their difference. */
function prorate(
  world: World,
  subscription: SubscriptionRow,
  item: Item,
  debit: Debit,
  from: number,
  sign: 1 | -1,
): InvoiceItemRow[] {
  const { period, quantity } = debit;
  const start = Math.max(from, period.start);
  if (start >= period.end) return [];
  const part = (amount: number): number => share(sign * amount, period.end - start, period.end - period.start);
  const price = world.db.prices.get(debit.price);
  const subject = `${quantity === 1 ? "" : `${quantity} × `}${productName(world, price)}`;
  return [
    insertInvoiceItem(world, world.db.customers.get(subscription.customer), {
      amount: part(debit.amount) - part(debit.discount),
      currency: subscription.currency,
      description: `${sign < 0 ? "Unused" : "Remaining"} time on ${subject} after ${formatDay(start)}`,
      parent: {
        subscription_details: { subscription: subscription.id, subscription_item: item.id },
        type: "subscription_details",
      },
      period: { start, end: period.end },
      pricing: pricingOf(price, null),
      proration: true,
      proration_details: {
        credited_items: sign < 0 ? creditedItems(world, item.debit) : null,
        discount_amounts: [],
      },
      quantity,
    }),
  ];
}

type CreditedItems = NonNullable<InvoiceItemRow["proration_details"]>["credited_items"];

/** A credit names the line that it takes back, or the invoice item if that has reached no invoice yet. */
function creditedItems(world: World, debit: Debit | null): CreditedItems {
  const source = debit?.source;
  if (!source) return null;
  const onInvoice = (invoice: string, line: string): CreditedItems => ({
    invoice_line_item_details: { invoice, invoice_line_items: [line] },
    type: "invoice_line_items",
  });
  if ("line" in source) return onInvoice(source.invoice, source.line);
  const invoice = world.db.invoiceItems.find(source.invoiceItem)?.invoice;
  return invoice
    ? onInvoice(invoice, lineIdOf(source.invoiceItem))
    : { invoice_item: source.invoiceItem, type: "invoice_item" };
}
