import { call } from "./client";

export type InvoiceLinks = { page: string | null; pdf: string | null };

/** These links let anyone in, and they expire, so they are fetched when wanted and never stored. */
export async function invoiceLinks(id: string): Promise<InvoiceLinks> {
  const invoice = await call((api) => api.invoices.retrieve(id));
  return { page: invoice.hosted_invoice_url ?? null, pdf: invoice.invoice_pdf ?? null };
}

export async function voidInvoice(id: string, idempotencyKey: string): Promise<void> {
  await call((api) => api.invoices.voidInvoice(id, {}, { idempotencyKey }));
}
