import { and, eq, isNull, type SQL } from "drizzle-orm";
import { db } from "@/db/client";
import { accounts } from "@/db/schema/accounts";
import { users } from "@/db/schema/auth";
import { members, type Role, tenants } from "@/db/schema/tenants";
import { AppError } from "../errors";
import { accountColumns, type Payer } from "../tenants/accounts";
import type { Viewer } from "./session";

export type Membership = Payer & { viewer: Viewer; role: Role; memberId: string | null };
export type Permission = "view" | "manage_billing" | "manage_members" | "own";

const ALLOWED: Record<Permission, Role[]> = {
  view: ["owner", "admin", "billing", "member"],
  manage_billing: ["owner", "admin", "billing"],
  manage_members: ["owner", "admin"],
  own: ["owner"],
};

export function may(role: Role, permission: Permission): boolean {
  return ALLOWED[permission].includes(role);
}

export async function membershipsOf(viewer: Viewer, filter?: SQL): Promise<Membership[]> {
  const rows = await db()
    .select({ tenant: tenants, account: accountColumns, role: members.role, memberId: members.id })
    .from(members)
    .innerJoin(tenants, eq(tenants.id, members.tenantId))
    .innerJoin(accounts, and(eq(accounts.tenantId, tenants.id), isNull(accounts.memberId)))
    .where(and(eq(members.userId, viewer.id), eq(members.status, "active"), filter))
    .orderBy(tenants.name);
  return rows.map((row) => ({ ...row, viewer }));
}

/** A tenant that the viewer is not in looks the same as one that does not exist. */
export async function authorise(
  viewer: Viewer,
  tenant: { slug: string } | { id: string },
  permission: Permission,
): Promise<Membership> {
  const name = "slug" in tenant ? tenant.slug : tenant.id;
  const [membership] = /^[!-~]+$/.test(name)
    ? await membershipsOf(viewer, eq("slug" in tenant ? tenants.slug : tenants.id, name))
    : [];
  if (!membership) throw new AppError("tenant_not_found");
  if (!may(membership.role, permission)) throw new AppError("forbidden");
  return membership;
}

export async function rememberTenant({ viewer, tenant }: Pick<Membership, "viewer" | "tenant">): Promise<void> {
  if (viewer.lastTenantId === tenant.id) return;
  await db().update(users).set({ lastTenantId: tenant.id }).where(eq(users.id, viewer.id));
}

export async function lastMembership(viewer: Viewer): Promise<Membership | null> {
  const all = await membershipsOf(viewer);
  return all.find(({ tenant }) => tenant.id === viewer.lastTenantId) ?? all[0] ?? null;
}
