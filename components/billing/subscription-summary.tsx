import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { hasStarted } from "@/lib/access/standing";
import type { Overview } from "@/lib/subscriptions/overview";
import { seatLimits } from "@/lib/tenants/seat-cap";
import { Facts } from "../ui/facts";
import { useFormat } from "../ui/use-format";

export function SubscriptionSummary({ overview }: { overview: Overview }): ReactNode {
  const t = useTranslations("billing");
  const format = useFormat();
  const { subscription, access, seatsUsed } = overview;
  if (!subscription || !hasStarted(access.standing)) return null;
  const { nextAmount: amount, currency, periodStart, periodEnd, resumesAt } = subscription;
  return (
    <Facts
      facts={[
        [
          t("seats"),
          !overview.account.memberId && t("seatsUsed", { used: seatsUsed, seats: seatLimits(overview).held }),
        ],
        [t("period"), t("range", { from: format.date(periodStart), to: format.date(periodEnd) })],
        [
          t("nextBill"),
          amount !== null &&
            t("amountOn", { amount: format.money({ amount, currency }), date: format.date(periodEnd) }),
        ],
        [t("resumesOn"), resumesAt && format.date(resumesAt)],
      ]}
    />
  );
}
