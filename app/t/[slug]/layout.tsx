import { NextIntlClientProvider } from "next-intl";
import type { ReactNode } from "react";
import { TenantShell } from "@/components/shell/tenant-shell";
import { membershipsOf, rememberTenant } from "@/lib/auth/membership";
import { requireMember } from "@/lib/auth/page-guards";
import { catalog } from "@/lib/catalog";
import { signOutNow } from "../../login/actions";

type Props = { params: Promise<{ slug: string }>; children: ReactNode };

export default async function TenantLayout({ params, children }: Props): Promise<ReactNode> {
  const membership = await requireMember((await params).slug);
  const { viewer, tenant } = membership;
  const [all] = await Promise.all([membershipsOf(viewer), rememberTenant(membership)]);
  return (
    // Again, because the root layout's provider keeps the time zone of the first page loaded.
    <NextIntlClientProvider>
      <TenantShell
        product={catalog().product.name}
        email={viewer.email}
        tenant={{ slug: tenant.slug, name: tenant.name }}
        tenants={all.map(({ tenant: { slug, name } }) => ({ slug, name }))}
        signOut={signOutNow}
      >
        {children}
      </TenantShell>
    </NextIntlClientProvider>
  );
}
