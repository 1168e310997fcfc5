import { and, eq, isNull, type SQL } from "drizzle-orm";
import { db, withTenant } from "@/db/client";
import { customers, invoices, subscriptions } from "@/db/schema/mirror";
import { hasEnded } from "../access/standing";
import { config } from "../config";
import type { Account } from "../tenants/accounts";

export type Customer = typeof customers.$inferSelect;
export type Subscription = typeof subscriptions.$inferSelect;
export type Invoice = typeof invoices.$inferSelect;
export type Mirror = { customer: Customer | null; subscriptions: Subscription[]; invoices: Invoice[] };

/** An account's rows in the mode that Tollgate runs in. */
export function ownedBy(
  table: typeof customers | typeof subscriptions | typeof invoices,
  account: Account,
): SQL | undefined {
  return and(eq(table.accountId, account.id), eq(table.mode, config().mode));
}

export async function readCustomerRow(account: Account): Promise<Customer | null> {
  const [customer] = await db()
    .select()
    .from(customers)
    .where(and(ownedBy(customers, account), isNull(customers.lostAt)));
  return customer ?? null;
}

export function readMirror(account: Account): Promise<Mirror> {
  return withTenant(account.tenantId, async () => {
    const [customer, subscriptionRows, invoiceRows] = await Promise.all([
      readCustomerRow(account),
      db().select().from(subscriptions).where(ownedBy(subscriptions, account)),
      db().select().from(invoices).where(ownedBy(invoices, account)),
    ]);
    return { customer, subscriptions: subscriptionRows, invoices: invoiceRows };
  });
}

export function currentSubscription(mirror: Pick<Mirror, "subscriptions">): Subscription | null {
  return mirror.subscriptions.find((subscription) => subscription.current) ?? null;
}

/** What the subscription charges: its own method, or else the customer's. */
export function paymentMethodOf(mirror: Mirror): Subscription["paymentMethod"] {
  const subscription = currentSubscription(mirror);
  return (
    (subscription && !hasEnded(subscription) ? subscription.paymentMethod : null) ??
    mirror.customer?.paymentMethod ??
    null
  );
}

/** What must be paid to get the plan back, oldest first. Under `unpaid`, Stripe leaves the latest invoice a draft. */
export function overdueInvoices(mirror: Mirror): Invoice[] {
  const subscription = currentSubscription(mirror);
  if (!subscription?.pastDueSince) return [];
  const owed = ({ id, status, processing }: Invoice): boolean =>
    (status === "open" && !processing) ||
    (status === "draft" && subscription.status === "unpaid" && id === subscription.latestInvoiceId);
  return mirror.invoices
    .filter((invoice) => invoice.subscriptionId === subscription.id && owed(invoice))
    .sort((a, b) => +a.createdAt - +b.createdAt);
}
