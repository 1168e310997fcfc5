import type { ReactNode } from "react";
import type { FormAction } from "@/components/ui/action-form";
import type { StoredAlert } from "@/lib/edges/console/alerts";
import { ALERT_ADVICE } from "@/lib/edges/letters/alert-advice";
import type { AlertKind } from "@/lib/rules/catalog/mail-types";
import { describeData } from "@/lib/rules/effects/describe";
import { Panel } from "../ui/panel";
import { Table } from "../ui/table";
import { useFormat } from "../ui/use-format";
import { StaffDialog } from "./staff-dialog";
import { TenantLink } from "./tenant-link";

export function AlertsPanel({ alerts, resolve }: { alerts: StoredAlert[]; resolve?: FormAction }): ReactNode {
  const heading = resolve ? "Open alerts" : "Resolved alerts";
  const format = useFormat();
  const what = ({ kind, data, tenantId, createdAt }: StoredAlert): ReactNode => {
    const [title = kind, advice] = ALERT_ADVICE[kind as AlertKind] ?? [];
    return (
      <>
        <p className="font-medium first-letter:uppercase">{title}</p>
        <p className="text-muted text-xs">{advice}</p>
        <p className="wrap-anywhere text-xs">
          {describeData(data, format)
            .map((pair) => pair.join(": "))
            .join(" · ")}
        </p>
        <p className="mt-1 flex flex-wrap gap-x-2 text-xs sm:hidden">
          {tenantId && <TenantLink id={tenantId} />}
          <span className="text-muted">{format.dateTime(createdAt)}</span>
        </p>
      </>
    );
  };
  return (
    <Panel title={heading}>
      <Table
        label={heading}
        rows={alerts}
        keyOf={({ key }) => key}
        empty="There are no alerts."
        columns={[
          { head: "What", cell: what },
          {
            head: "Tenant",
            wide: true,
            cell: ({ tenantId }) =>
              tenantId && (
                <div className="w-max max-w-40">
                  <TenantLink id={tenantId} />
                </div>
              ),
          },
          { head: "When", wide: true, end: true, cell: ({ createdAt }) => format.dateTime(createdAt) },
          {
            head: resolve ? "Action" : "Resolved",
            end: true,
            cell: ({ key, resolvedAt }) =>
              resolve ? (
                <StaffDialog label="Resolve" look="quiet" action={resolve} given={{ key }} />
              ) : (
                resolvedAt && format.date(resolvedAt)
              ),
          },
        ]}
      />
    </Panel>
  );
}
