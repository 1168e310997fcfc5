import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { Overview } from "@/lib/subscriptions/overview";
import { Facts } from "../ui/panel";
import { useFormat } from "../ui/use-format";

export function SubscriptionFacts({ overview }: { overview: Overview }): ReactNode {
  const t = useTranslations("billing");
  const format = useFormat();
  const { subscription, access, seatsUsed } = overview;
  if (!subscription || ["none", "ended"].includes(access.standing.state)) return null;
  const { nextAmount, currency, periodStart, periodEnd, seats } = subscription;
  return (
    <Facts
      facts={[
        [t("seats"), t("seatsUsed", { used: seatsUsed, seats })],
        [t("period"), t("range", { from: format.date(periodStart), to: format.date(periodEnd) })],
        [
          t("nextBill"),
          nextAmount !== null &&
            t("amountOn", { amount: format.money({ amount: nextAmount, currency }), date: format.date(periodEnd) }),
        ],
      ]}
    />
  );
}
