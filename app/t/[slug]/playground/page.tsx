import type { Metadata } from "next";
import type { ReactNode } from "react";
import { Playground } from "@/components/demo/playground";
import { PageHeader } from "@/components/ui/page-header";
import { readSnapshot } from "@/lib/access/snapshot";
import { requireMember } from "@/lib/auth/page-guards";
import { catalog } from "@/lib/catalog";
import { requireDemo } from "@/lib/demo/guard";
import type { TenantPageProps } from "@/lib/http/page";
import { readMeters } from "@/lib/usage/reading";
import { attempt } from "./actions";

export const metadata: Metadata = { title: "Playground" };

export default async function PlaygroundPage({ params }: TenantPageProps): Promise<ReactNode> {
  await requireDemo();
  const { tenant, account } = await requireMember((await params).slug);
  const snapshot = await readSnapshot(account);
  return (
    <div lang="en" dir="ltr" className="space-y-6">
      <PageHeader
        title="Playground"
        description={`This stands in for ${catalog().product.name}. Each button calls the real check. ${tenant.name} is on the ${snapshot.access.plan.name} plan.`}
      />
      <Playground
        slug={tenant.slug}
        meters={readMeters(snapshot).map(({ meter: { key, name }, used, limit }) => ({ key, name, used, limit }))}
        features={[...catalog().features.values()].map(({ key, name }) => ({ key, name }))}
        attempt={attempt.bind(null, tenant.slug)}
      />
    </div>
  );
}
