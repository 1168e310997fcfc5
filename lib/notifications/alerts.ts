import { db } from "@/db/client";
import type { LedgerData } from "@/db/schema/ledger";
import { alerts } from "@/db/schema/system";
import { now } from "../clock";
import { log } from "../log";

export type AlertKind =
  "unknown_price" | "duplicate_subscription" | "dead_letter" | "customer_recovered" | "usage_report_failed";
/** `cause` names what went wrong, so that hearing of it again stays quiet. */
export type Alert = { kind: AlertKind; cause: string; tenantId: string | null; data: LedgerData };

export async function raiseAlert({ kind, cause, tenantId, data }: Alert): Promise<void> {
  const raised = await db()
    .insert(alerts)
    .values({ key: `${kind}:${cause}`, kind, tenantId, data, createdAt: await now() })
    .onConflictDoNothing()
    .returning({ key: alerts.key });
  if (raised.length > 0) log.error({ alert: kind, tenant_id: tenantId, ...data }, "Staff should look at this.");
}
