import { eq } from "drizzle-orm";
import { db } from "@/db/client";
import { tenants } from "@/db/schema/tenants";
import { record } from "../ledger/record";
import { stopBilling } from "../subscriptions/cancel";
import { type Payer, withAccountLock } from "./accounts";

/** Billing stops first, under the same lock. If Stripe does not confirm that, nothing is deleted. */
export function deleteTenant({ tenant, account }: Payer): Promise<void> {
  return withAccountLock(account, async () => {
    await stopBilling(account);
    await record({ tenantId: tenant.id, accountId: account.id }, { type: "tenant.deleted" });
    await db().delete(tenants).where(eq(tenants.id, tenant.id));
  });
}
