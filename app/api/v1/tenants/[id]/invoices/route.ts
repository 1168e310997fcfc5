import { getInvoices, invoiceBody } from "@/lib/api/invoices";
import { tenantRoute } from "@/lib/http/routes";
import { listInvoices } from "@/lib/invoices/list";

export const GET = tenantRoute(getInvoices, async ({ payer, query }) => {
  const { rows, hasMore } = await listInvoices(payer.account, query.page, query.limit);
  return { invoices: rows.map(invoiceBody), has_more: hasMore };
});
