import { redirect } from "next/navigation";
import { requireMember } from "@/lib/auth/page-guards";
import { homePage } from "@/lib/config";
import type { TenantPageProps } from "@/lib/http/page";
import { tenantPath } from "@/lib/paths";

export default async function TenantHome({ params }: TenantPageProps): Promise<never> {
  const { tenant } = await requireMember((await params).slug);
  redirect(tenantPath(tenant.slug, homePage()));
}
