import type { Metadata } from "next";
import { NextIntlClientProvider } from "next-intl";
import type { ReactNode } from "react";
import { Guide } from "@/components/demo/guide";
import { Playground } from "@/components/demo/playground";
import { PageHeader } from "@/components/ui/page-header";
import { requireMember } from "@/lib/auth/page-guards";
import { catalog } from "@/lib/catalog";
import { config } from "@/lib/config";
import { requireDemo } from "@/lib/demo/guard";
import type { TenantPageProps } from "@/lib/http/page";
import { MESSAGES } from "@/lib/i18n/messages";
import { readOverview } from "@/lib/subscriptions/overview";

import { attempt, failRenewal } from "./actions";

export const metadata: Metadata = { title: "Playground" };

export default async function PlaygroundPage({ params }: TenantPageProps): Promise<ReactNode> {
  await requireDemo();
  const { tenant, account } = await requireMember((await params).slug);
  const snapshot = await readOverview(account);
  return (
    <div lang="en" dir="ltr" className="space-y-6">
      <PageHeader
        title="Playground"
        description={`This stands in for ${catalog().product.name}. Each button calls the real check. ${tenant.name} is on the ${snapshot.access.plan.name} plan.`}
      />
      {config().mode === "sandbox" && <Guide overview={snapshot} failRenewal={failRenewal.bind(null, tenant.slug)} />}
      <NextIntlClientProvider locale="en" messages={MESSAGES.en}>
        <Playground
          slug={tenant.slug}
          meters={snapshot.meters.map(({ meter: { key, name }, used, limit }) => ({ key, name, used, limit }))}
          features={[...catalog().features.values()].map(({ key, name }) => ({ key, name }))}
          attempt={attempt.bind(null, tenant.slug)}
        />
      </NextIntlClientProvider>
    </div>
  );
}
