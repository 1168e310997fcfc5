import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { Format } from "@/lib/i18n/format";
import type { LedgerEntry } from "@/lib/ledger/read";
import { Table } from "../ui/table";
import { useFormat } from "../ui/use-format";

const OPAQUE = /^([0-9a-f]{8}-|(sub|in|cus|di|ii)_)/;

function detailsOf({ data }: LedgerEntry, format: Format): string[] {
  const { amount, currency, ...rest } = data;
  const money = typeof amount === "number" && typeof currency === "string" ? [format.money({ amount, currency })] : [];
  const facts = Object.entries(rest).flatMap(([name, value]) => {
    const text = String(value ?? "");
    if (!text || OPAQUE.test(text)) return [];
    return `${name}: ${/^\d{4}-\d\d-\d\dT[\d:.]+Z$/.test(text) && Date.parse(text) ? format.date(text) : text}`;
  });
  return [...money, ...facts];
}

export function LedgerTable({ entries }: { entries: LedgerEntry[] }): ReactNode {
  const t = useTranslations("activity");
  const format = useFormat();
  const who = ({ actorEmail, actorType }: LedgerEntry): string => actorEmail ?? t(`actors.${actorType}`);
  const words = ({ type }: LedgerEntry): string => {
    const keys = [type, type.replace(/\..*/, ".other")].map((name) => `events.${name}` as Parameters<typeof t>[0]);
    const known = keys.find((key) => t.has(key));
    return known ? t(known) : type;
  };
  const what = (entry: LedgerEntry): ReactNode => (
    <>
      <p className="font-medium">{words(entry)}</p>
      <p className="wrap-anywhere text-muted text-xs">
        <bdi>{[entry.type, ...detailsOf(entry, format)].join(" · ")}</bdi>
      </p>
      {entry.reason && <q className="wrap-anywhere text-xs">{entry.reason}</q>}
      <p className="wrap-anywhere text-xs sm:hidden">
        {format.dateTime(entry.createdAt)} · {who(entry)}
      </p>
    </>
  );
  return (
    <Table
      label={t("title")}
      rows={entries}
      keyOf={({ id }) => id}
      empty={t("none")}
      columns={[
        { head: t("when"), wide: true, cell: ({ createdAt }) => format.dateTime(createdAt) },
        { head: t("what"), cell: what },
        { head: t("who"), wide: true, cell: who },
      ]}
    />
  );
}
