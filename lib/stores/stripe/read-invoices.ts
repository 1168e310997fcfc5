import type Stripe from "stripe";
import { toSeconds } from "@/lib/base/calendar";
import type { InvoiceFacts } from "@/lib/rules/mirror/types";
import type { Focus } from "@/lib/rules/sync/focus";
import { call, unlessMissing } from "./client";
import { allLines } from "./invoice-lines";
import { PAGE_SIZE, pages } from "./lists";
import { toInvoice } from "./map-invoice";
import type { Payments } from "./payments";
import { listPayments, paymentFactsOf } from "./payments";

/** The newest page, and further ones for as long as they hold invoices that the mirror lacks. */
async function listInvoices(
  customer: string,
  known: Set<string>,
): Promise<{ listed: Stripe.Invoice[]; whole: boolean }> {
  const listed: Stripe.Invoice[] = [];
  for await (const page of pages(null, (api, page) =>
    api.invoices.list({ customer, expand: ["data.payments"], ...page }),
  )) {
    listed.push(...page);
    if (page.length === PAGE_SIZE && known.has(page.at(-1)?.id ?? "")) return { listed, whole: false };
  }
  return { listed, whole: true };
}

async function factsOf(
  invoice: Stripe.Invoice,
  previous: InvoiceFacts | undefined,
  payments: Payments,
): Promise<InvoiceFacts> {
  // An invoice's lines are fixed once it is issued.
  const fixed = previous?.charges && previous.status !== "draft" ? previous : null;
  const lines = !fixed && invoice.parent?.subscription_details ? await allLines(invoice) : [];
  return {
    ...toInvoice(invoice, lines),
    ...(fixed && { coversUntil: fixed.coversUntil, charges: fixed.charges }),
    ...(await paymentFactsOf(invoice, previous, payments)),
  };
}

/**
 * The customer's invoices, newest first, in two calls however many it has. Older ones than a page holds stay as they
 * are `known`, unless they are named.
 */
export async function readInvoices(customer: string, known: InvoiceFacts[], focus: Focus): Promise<InvoiceFacts[]> {
  const all = focus.depth === "all";
  const [{ listed, whole }, newest] = await Promise.all([
    listInvoices(customer, new Set(all ? [] : known.map(({ id }) => id))),
    known.length > 0 || focus.invoiceIds?.length ? listPayments(customer, all) : null,
  ]);
  const seen = new Set(listed.map(({ id }) => id));
  const older = whole
    ? []
    : known.filter(({ id, createdAt }) => !seen.has(id) && toSeconds(createdAt) <= (listed.at(-1)?.created ?? 0));
  const long = listed.length > PAGE_SIZE && !all;
  const intents = (!long && newest) || (listed.length > 0 ? await listPayments(customer, all || long) : new Map());

  const previous = new Map(known.map((invoice) => [invoice.id, invoice]));
  const named = (id: string): boolean => all || focus.invoiceIds?.includes(id) === true;
  const read = (invoice: Stripe.Invoice): Promise<InvoiceFacts> =>
    factsOf(invoice, previous.get(invoice.id), { intents, afresh: named(invoice.id) });
  const invoices: InvoiceFacts[] = [];
  for (const invoice of listed) invoices.push(await read(invoice));
  for (const invoice of older) {
    const fresh = named(invoice.id)
      ? await unlessMissing(call((api) => api.invoices.retrieve(invoice.id, { expand: ["payments"] })))
      : undefined;
    if (fresh !== null) invoices.push(fresh ? await read(fresh) : invoice);
  }
  return invoices;
}
