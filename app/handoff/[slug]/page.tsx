import { redirect } from "next/navigation";
import { createHandoff } from "@/lib/auth/guest-pass";
import { requireMember, requireProvenViewer } from "@/lib/auth/page-guards";
import { queryOf, type TenantPageProps } from "@/lib/http/page";
import { localPath } from "@/lib/paths";
import { originOf } from "@/lib/tenants/hosts";

/** Signing in happens on the public address alone. This carries a member's session over to the tenant's own host. */
export default async function Handoff(props: TenantPageProps): Promise<never> {
  await requireProvenViewer();
  const { tenant, viewer } = await requireMember((await props.params).slug);
  const { via, next } = await queryOf(props);
  const prefix = `/t/${tenant.slug}`;
  const page = localPath(next).startsWith(`${prefix}/`) ? localPath(next).slice(prefix.length) : "/";
  redirect(`${originOf(tenant, via)}${await createHandoff(tenant.id, viewer.id, page)}`);
}
