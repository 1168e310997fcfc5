import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { catalog } from "@/lib/catalog";
import type { Overage } from "@/lib/usage/overage";
import { Notice } from "../ui/notice";
import { useFormat } from "../ui/use-format";

export function OverageNotices({ overage }: { overage: Overage[] }): ReactNode {
  const t = useTranslations("usage");
  const format = useFormat();
  return overage.map(({ meter, units, unitAmount, amount, currency }) => (
    <Notice key={meter}>
      {t("overage", {
        name: catalog().meters.get(meter)?.name ?? meter,
        units,
        price: format.money({ amount: unitAmount, currency }),
        amount: format.money({ amount, currency }),
      })}
    </Notice>
  ));
}
