import type { ReactNode } from "react";
import { AlertsPanel } from "@/components/admin/alerts-panel";
import { CurrencyPanel, FunnelPanel } from "@/components/admin/revenue-panels";
import { Empty } from "@/components/ui/empty";
import { PageHeader } from "@/components/ui/page-header";
import { latestAlerts } from "@/lib/admin/latest";
import { requireStaff } from "@/lib/auth/staff-guards";
import { revenueReport } from "@/lib/revenue/report";

export default async function Overview(): Promise<ReactNode> {
  await requireStaff();
  const [report, alerts] = await Promise.all([revenueReport(), latestAlerts()]);
  return (
    <>
      <PageHeader
        title="Overview"
        description="Recurring revenue after discounts, without tax or usage. Months and dates are in UTC."
      />
      {report.currencies.length === 0 && <Empty>Nobody has subscribed yet.</Empty>}
      {report.currencies.map((each) => (
        <CurrencyPanel key={each.currency} report={each} />
      ))}
      <FunnelPanel report={report} />
      <AlertsPanel alerts={alerts} />
    </>
  );
}
