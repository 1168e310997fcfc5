import Link from "next/link";
import type { ReactNode } from "react";
import { InvoiceBadges } from "@/components/billing/invoice-table";
import { Empty } from "@/components/ui/empty";
import { useFormat } from "@/components/ui/use-format";
import type { Money } from "@/lib/base/money";
import { adminPath } from "@/lib/base/paths";
import type { ListedInvoice } from "@/lib/edges/console/invoice-list";
import { Table } from "../ui/table";
import { Headlines } from "./headlines";
import { TenantLink } from "./tenant-link";

export function OverdueTotals({ totals }: { totals: (Money & { count: number })[] }): ReactNode {
  const format = useFormat();
  if (totals.length === 0) return <Empty>Nothing is overdue.</Empty>;
  const figures = totals.map(({ count, ...money }) => ({
    label: `In ${money.currency.toUpperCase()}`,
    value: format.money(money),
    note: `${format.number(count)} ${count === 1 ? "invoice" : "invoices"}`,
  }));
  return <Headlines figures={figures} />;
}

export function InvoiceList({ rows }: { rows: ListedInvoice[] }): ReactNode {
  const format = useFormat();
  const link = ({ invoice: { id, tenantId, accountId, number } }: ListedInvoice): ReactNode => (
    <Link prefetch={false} className="link font-medium" href={adminPath(tenantId, `/accounts/${accountId}/${id}`)}>
      {number ?? "Draft"}
    </Link>
  );
  const tenant = ({ invoice, tenantName }: ListedInvoice): ReactNode => (
    <TenantLink id={invoice.tenantId} accountId={invoice.accountId}>
      {tenantName}
    </TenantLink>
  );
  const date = ({ invoice }: ListedInvoice): string => format.date(invoice.finalizedAt ?? invoice.createdAt);
  const number = (row: ListedInvoice): ReactNode => (
    <>
      {link(row)}
      <div className="mt-1 space-y-1 text-xs sm:hidden">
        <p>{tenant(row)}</p>
        <p className="whitespace-nowrap text-muted">{date(row)}</p>
      </div>
    </>
  );
  return (
    <Table
      label="Invoices"
      rows={rows}
      keyOf={({ invoice }) => invoice.id}
      empty="No invoice matches."
      columns={[
        { head: "Number", cell: number },
        { head: "Tenant", wide: true, cell: tenant },
        { head: "Date", wide: true, cell: date },
        { head: "Status", cell: ({ invoice }) => <InvoiceBadges invoice={invoice} /> },
        {
          head: "Amount",
          end: true,
          cell: ({ invoice: { total: amount, currency } }) => format.money({ amount, currency }),
        },
      ]}
    />
  );
}
