import { and, eq, gt, ne } from "drizzle-orm";
import { db, withTenant } from "@/db/client";
import { invitations, members } from "@/db/schema/tenants";
import { now } from "../clock";

/** A seat is an active member or a pending invitation, in any role but `billing`. */
export function seatsInUse(tenantId: string): Promise<number> {
  return withTenant(tenantId, async () => {
    const active = and(eq(members.tenantId, tenantId), eq(members.status, "active"), ne(members.role, "billing"));
    const pending = and(
      eq(invitations.tenantId, tenantId),
      gt(invitations.expiresAt, await now()),
      ne(invitations.role, "billing"),
    );
    return (await db().$count(members, active)) + (await db().$count(invitations, pending));
  });
}
