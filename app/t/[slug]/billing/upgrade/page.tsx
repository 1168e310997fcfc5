import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { TenantPlans } from "@/components/billing/tenant-plans";
import { UpgradePrompt } from "@/components/billing/upgrade-prompt";
import { Notice } from "@/components/ui/notice";
import { PageHeader } from "@/components/ui/page-header";
import { promptFor } from "@/lib/access/prompt";
import { may } from "@/lib/auth/membership";
import { requireMember } from "@/lib/auth/page-guards";
import { catalog } from "@/lib/catalog";
import { priceList } from "@/lib/catalog/price-list";
import { queryOf, type TenantPageProps } from "@/lib/http/page";
import { titled } from "@/lib/i18n/title";
import { accountCurrency, trialAvailable } from "@/lib/subscriptions/checkout";
import { readOverview } from "@/lib/subscriptions/overview";
import { seatRange } from "@/lib/subscriptions/seat-count";
import { checkOut } from "./actions";

export const generateMetadata = titled("upgrade");

export default async function Upgrade(props: TenantPageProps): Promise<ReactNode> {
  const { tenant, account, role } = await requireMember((await props.params).slug);
  const t = await getTranslations("upgrade");
  const query = await queryOf(props);
  const overview = await readOverview(account);
  const { minimum, maximum } = seatRange(overview.seatsUsed);
  const prompt = promptFor(query, overview, minimum);
  const currency = accountCurrency(overview.mirror);
  const list = await priceList(tenant.id, currency ?? query.currency ?? null);
  const manages = may(role, "manage_billing");
  const trials = trialAvailable(overview.mirror);

  return (
    <>
      <PageHeader title={t("title")} />
      {prompt && <UpgradePrompt prompt={prompt} slug={tenant.slug} />}
      {!manages && <Notice>{t("askManager")}</Notice>}
      <TenantPlans
        list={{
          ...list,
          currencies: currency ? [] : list.currencies,
          seats: { min: minimum, max: maximum },
          plans: list.plans.map((plan) => ({ ...plan, trialDays: trials ? plan.trialDays : null })),
        }}
        tax={catalog().policy.tax}
        start={{ interval: query.interval === "year" ? "year" : "month", seats: Number(query.seats) || minimum }}
        suggested={prompt?.lifting?.key ?? query.plan}
        currentPlan={overview.access.plan.key}
        checkOut={manages ? checkOut.bind(null, tenant.slug) : undefined}
      />
    </>
  );
}
