import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { LedgerTable } from "@/components/billing/ledger-table";
import { LockedPage } from "@/components/billing/locked-page";
import { PageHeader } from "@/components/ui/page-header";
import { Pager } from "@/components/ui/pager";
import { Panel } from "@/components/ui/panel";
import { lockOn } from "@/lib/access/gate";
import { may } from "@/lib/auth/membership";
import { requireMember } from "@/lib/auth/page-guards";
import { queryOf, type TenantPageProps } from "@/lib/http/page";
import { titled } from "@/lib/i18n/title";
import { ownLedger } from "@/lib/ledger/read";
import { pageNumber } from "@/lib/paging";

export const generateMetadata = titled("activity");

export default async function Activity(props: TenantPageProps): Promise<ReactNode> {
  const member = await requireMember((await props.params).slug);
  const t = await getTranslations();
  const title = t("activity.title");
  if (!may(member, "manage_details")) return <PageHeader title={title} description={t("errors.forbidden")} />;
  const prompt = await lockOn("ledger", member.account);
  if (prompt) return <LockedPage title={title} slug={member.tenant.slug} prompt={prompt} />;

  const page = pageNumber((await queryOf(props)).page);
  const { rows, hasMore } = await ownLedger(member.account, page);
  return (
    <>
      <PageHeader title={title} />
      <Panel title={t("activity.ledger")} description={t("activity.description")}>
        <LedgerTable entries={rows} />
        <Pager page={page} hasMore={hasMore} />
      </Panel>
    </>
  );
}
