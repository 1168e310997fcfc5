import { catalog } from "../catalog";
import { logoImage } from "../catalog/brand";
import { AppError } from "../errors";
import type { Locale } from "../i18n/locales";
import { timeZoneOf } from "../i18n/presentation";
import { type InvoiceContents, readInvoiceContents } from "../stripe/invoices";
import { type Invoice, readMirror } from "../sync/mirror";
import type { Account, Payer } from "../tenants/accounts";
import { statusOf } from "./list";
import type { InvoiceDocument } from "./pdf/document-data";

/** The mirror says whose an invoice is, so an id from another account finds nothing. */
export async function ownInvoice(account: Account, id: string, drafts = false): Promise<Invoice> {
  const invoice = (await readMirror(account)).invoices.find(
    (row) => row.id === id && (drafts || row.status !== "draft"),
  );
  if (!invoice) throw new AppError("not_found");
  return invoice;
}

function toDocument(invoice: Invoice, contents: InvoiceContents): InvoiceDocument {
  const { finalizedAt, createdAt, seller } = invoice;
  return {
    ...invoice,
    ...contents,
    status: statusOf(invoice),
    issuedAt: finalizedAt ?? createdAt,
    seller: seller ?? catalog().seller,
  };
}

export async function invoicePdf(
  { tenant, account }: Payer,
  id: string,
  locale: Locale,
): Promise<{ filename: string; content: Buffer }> {
  const invoice = await ownInvoice(account, id);
  const document = toDocument(invoice, await readInvoiceContents(id));
  const { name, color } = catalog().product;
  // Loaded when first needed: the renderer and its fonts are large.
  const { renderInvoicePdf } = await import("./pdf/render");
  const content = await renderInvoicePdf(document, {
    locale,
    timeZone: timeZoneOf(tenant),
    brand: { name, color, logo: logoImage() },
  });
  return { filename: `${invoice.number ?? id}.pdf`, content };
}
