import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { hasStarted } from "@/lib/rules/access/standing";
import { catalog, findPlan, planName } from "@/lib/rules/catalog";
import { seatLimits } from "@/lib/rules/changes/seat-limits";
import { boughtBy, listCost } from "@/lib/rules/mirror/lines";
import { isEnding } from "@/lib/rules/mirror/selectors";
import type { Overview } from "@/lib/stores/access/overview";
import { Facts } from "../ui/facts";
import { useFormat } from "../ui/use-format";

export function SubscriptionSummary({ overview }: { overview: Overview }): ReactNode {
  const t = useTranslations("billing");
  const plans = useTranslations("plans");
  const format = useFormat();
  const { subscription, access, seatsUsed } = overview;
  if (!subscription || !hasStarted(access.standing)) return null;
  const { nextAmount: amount, currency, periodStart, periodEnd, resumesAt, unitAmount, interval } = subscription;
  const lines = subscription.items.filter(
    (item) => item.id === subscription.itemId || boughtBy(item, catalog()).plan === subscription.plan,
  );
  // One amount for each seat, or else what they all come to.
  const each = lines.length === 1 ? unitAmount : null;
  const price = each ?? listCost(lines);
  const per = plans(each !== null && findPlan(subscription.plan)?.perSeat ? "perSeat" : "flat", format.every(interval));
  return (
    <Facts
      facts={[
        [
          t("price", { plan: planName(subscription.plan) }),
          subscription.plan && price ? t("priceOf", { amount: format.money({ amount: price, currency }), per }) : null,
        ],
        [
          t("seats"),
          !overview.account.memberId && t("seatsUsed", { used: seatsUsed, seats: seatLimits(overview).held }),
        ],
        [t("period"), t("range", { from: format.date(periodStart), to: format.date(periodEnd) })],
        [
          t("nextBill"),
          amount !== null &&
            t(access.metered.size > 0 ? "amountOnWithUse" : "amountOn", {
              amount: format.money({ amount, currency }),
              date: format.date(periodEnd),
            }),
        ],
        [t("endsOn"), subscription.cancelAt && !isEnding(subscription) && format.date(subscription.cancelAt)],
        [t("resumesOn"), resumesAt && format.date(resumesAt)],
      ]}
    />
  );
}
