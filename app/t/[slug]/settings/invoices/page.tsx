import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { InvoiceTable } from "@/components/billing/invoice-table";
import { PageHeader } from "@/components/ui/page-header";
import { Pager } from "@/components/ui/pager";
import { Panel } from "@/components/ui/panel";
import { may } from "@/lib/auth/membership";
import { requireBillingMember } from "@/lib/auth/page-guards";
import { queryOf, type TenantPageProps } from "@/lib/http/page";
import { titled } from "@/lib/i18n/title";
import { listInvoices } from "@/lib/invoices/list";
import { pageNumber } from "@/lib/paging";
import { tenantPath } from "@/lib/paths";

export const generateMetadata = titled("invoices");

export default async function Invoices(props: TenantPageProps): Promise<ReactNode> {
  const member = await requireBillingMember((await props.params).slug);
  const t = await getTranslations();
  if (!may(member, "manage_billing"))
    return <PageHeader title={t("invoices.title")} description={t("errors.forbidden")} />;
  const page = pageNumber((await queryOf(props)).page);
  const { rows, hasMore } = await listInvoices(member.account, page, 12);
  return (
    <>
      <PageHeader title={t("invoices.title")} />
      <Panel title={t("invoices.history")}>
        <InvoiceTable invoices={rows} path={tenantPath(member.tenant.slug, "/settings/invoices")} />
        <Pager page={page} hasMore={hasMore} />
      </Panel>
    </>
  );
}
