import { eq } from "drizzle-orm";
import { db, withTenant } from "@/db/client";
import { tenants } from "@/db/schema/tenants";
import { record } from "../ledger/record";
import { stopBilling } from "../subscriptions/cancel";
import type { Payer } from "./accounts";
import { belongingTo } from "./accounts";
import { accountsOf } from "./member-accounts";

/** Billing stops first, and its locks are held to the end. If Stripe does not confirm that, nothing is deleted. */
export function deleteTenant({ tenant, account }: Payer): Promise<void> {
  return withTenant(tenant.id, async () => {
    for (const each of await accountsOf(tenant.id)) await stopBilling(each);
    await record(belongingTo(account), { type: "tenant.deleted" });
    await db().delete(tenants).where(eq(tenants.id, tenant.id));
  });
}
