import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { PlanPanel } from "@/components/billing/plan-panel";
import { UsagePanel } from "@/components/billing/usage-panel";
import { LinkButton } from "@/components/ui/link-button";
import { PageHeader } from "@/components/ui/page-header";
import { requireMember } from "@/lib/auth/page-guards";
import type { TenantPageProps } from "@/lib/http/page";
import { titled } from "@/lib/i18n/title";
import { tenantPath } from "@/lib/paths";
import { readOverview } from "@/lib/subscriptions/overview";

export const generateMetadata = titled("billing");

export default async function Billing({ params }: TenantPageProps): Promise<ReactNode> {
  const { tenant, account } = await requireMember((await params).slug);
  const t = await getTranslations("billing");
  const overview = await readOverview(account);
  return (
    <>
      <PageHeader title={t("title")} />
      <PlanPanel overview={overview}>
        <LinkButton variant="primary" href={tenantPath(tenant.slug, "/billing/upgrade")}>
          {t("choosePlan")}
        </LinkButton>
      </PlanPanel>
      <UsagePanel meters={overview.meters} slug={tenant.slug} />
    </>
  );
}
