import { and, desc, ne } from "drizzle-orm";
import { db, withTenant } from "@/db/client";
import { invoices } from "@/db/schema/mirror";
import { type Paged, paged } from "../paging";
import { type Invoice, ownedBy } from "../sync/mirror";
import type { Account } from "../tenants/accounts";

export const INVOICE_STATUSES = ["draft", "open", "paid", "failed", "refunded", "void", "uncollectible"] as const;
export type InvoiceStatus = (typeof INVOICE_STATUSES)[number];

/** Stripe's status, and two that it only implies: `failed` is open after an attempt, `refunded` is paid and given back whole. */
export function statusOf({ status, attempts, processing, amountPaid, amountRefunded }: Invoice): InvoiceStatus {
  if (status === "open" && attempts > 0 && !processing) return "failed";
  if (status === "paid" && amountRefunded > 0 && amountRefunded >= amountPaid) return "refunded";
  return INVOICE_STATUSES.find((known) => known === status) ?? "open";
}

/** Newest first. Drafts are for staff alone. */
export async function listInvoices(
  account: Account,
  page: number,
  size: number,
  drafts = false,
): Promise<Paged<Invoice>> {
  const rows = await withTenant(account.tenantId, () =>
    db()
      .select()
      .from(invoices)
      .where(and(ownedBy(invoices, account), drafts ? undefined : ne(invoices.status, "draft")))
      .orderBy(desc(invoices.createdAt), desc(invoices.number), invoices.id)
      .limit(size + 1)
      .offset((page - 1) * size),
  );
  return paged(rows, size);
}
