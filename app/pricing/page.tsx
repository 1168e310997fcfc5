import type { Metadata } from "next";
import { getLocale, getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { PublicPlans } from "@/components/billing/public-plans";
import { PublicShell } from "@/components/shell/public-shell";
import { currentViewer, requireBilling } from "@/lib/auth/page-guards";
import { catalog } from "@/lib/catalog";
import { priceList } from "@/lib/catalog/price-list";
import { type PageProps, queryOf } from "@/lib/http/page";
import { titled } from "@/lib/i18n/title";

export const generateMetadata: () => Promise<Metadata> = titled("pricing");

export default async function Pricing(props: PageProps): Promise<ReactNode> {
  requireBilling();
  const t = await getTranslations("pricing");
  const list = await priceList(null, (await queryOf(props)).currency ?? null, await getLocale());
  return (
    <PublicShell signedIn={(await currentViewer()) !== null}>
      <header className="space-y-2 py-4 text-center">
        <h1 className="font-semibold text-3xl tracking-tight">{t("title")}</h1>
        <p className="text-base text-muted">{t("lead")}</p>
      </header>
      <PublicPlans list={list} tax={catalog().policy.tax} />
    </PublicShell>
  );
}
