import { config } from "../config";

/** The sandbox has one page in place of Stripe's Dashboard. */
export function dashboardLink(kind: "customers" | "subscriptions" | "invoices" | "disputes", id: string): string {
  const { mode, TOLLGATE_SANDBOX_URL } = config();
  if (mode === "sandbox") return `${TOLLGATE_SANDBOX_URL}/_sandbox`;
  return `https://dashboard.stripe.com/${mode === "live" ? "" : "test/"}${kind}/${id}`;
}
