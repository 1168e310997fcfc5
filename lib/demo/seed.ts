import { db, transaction } from "@/db/client";
import { members, tenants } from "@/db/schema/tenants";
import { ensureUser } from "../auth/users";
import { createTenant } from "../tenants/create";
import { SAMPLE_TENANTS, SAMPLE_USERS } from "./sample-users";

/** Fills an empty database, and leaves any other alone. */
export function seedDemo(): Promise<void> {
  return transaction(async () => {
    if ((await db().$count(tenants)) > 0) return;
    for (const [id, name] of Object.entries(SAMPLE_TENANTS)) {
      const { tenant } = await createTenant({ id, name, billingEmail: `billing@${id}.example.com` });
      for (const { email, name, roles } of SAMPLE_USERS) {
        const role = roles[id];
        if (!role) continue;
        const userId = await ensureUser(email, name);
        await db().insert(members).values({ tenantId: id, userId, role, createdAt: tenant.createdAt });
      }
    }
  });
}
