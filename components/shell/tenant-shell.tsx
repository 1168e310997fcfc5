import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { billingIsOn } from "@/lib/config";
import { tenantPath } from "@/lib/paths";
import { Tabs } from "./tabs";
import { TenantMenu, type TenantMenuProps } from "./tenant-menu";
import { Wordmark } from "./wordmark";

const BILLING_TABS = 3;

export function TenantShell({ children, ...menu }: TenantMenuProps & { children: ReactNode }): ReactNode {
  const t = useTranslations("shell");
  const { slug } = menu.tenant;
  const tabs = [
    { href: tenantPath(slug, "/settings/billing"), label: t("billing") },
    { href: tenantPath(slug, "/billing/upgrade"), label: t("plans") },
    { href: tenantPath(slug, "/settings/invoices"), label: t("invoices") },
    { href: tenantPath(slug, "/settings/members"), label: t("members") },
    { href: tenantPath(slug, "/settings/usage"), label: t("usage") },
    { href: tenantPath(slug, "/settings/activity"), label: t("activity") },
  ];
  return (
    <>
      <header className="border-line border-b bg-surface">
        <div className="mx-auto max-w-5xl px-4">
          <div className="flex h-14 items-center gap-2">
            <Wordmark />
            <span aria-hidden className="text-edge">
              /
            </span>
            <TenantMenu {...menu} />
          </div>
          <Tabs label={t("sections")} tabs={billingIsOn() ? tabs : tabs.slice(BILLING_TABS)} />
        </div>
      </header>
      <main tabIndex={-1} className="mx-auto max-w-5xl space-y-6 px-4 py-8 outline-none">
        {children}
      </main>
    </>
  );
}
