import { useLocale, useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { PriceNotice } from "@/lib/flows/prices/price-notices";
import { catalog, contactOf, translate } from "@/lib/rules/catalog";
import { shownTerms, termsOf } from "@/lib/rules/changes/terms";
import { listCost } from "@/lib/rules/mirror/lines";
import type { Upcoming } from "@/lib/rules/mirror/types";
import type { Overview } from "@/lib/stores/access/overview";
import { ActionButton } from "../ui/action-button";
import { Notice } from "../ui/notice";
import { useFormat } from "../ui/use-format";
import type { BillingActions } from "./billing-actions";
import { useTerms } from "./use-terms";

/** The changes that have been asked for and have not happened yet. */
export function PlanNotices({
  overview: { subscription, mirror },
  newPrices,
  actions,
}: {
  overview: Overview;
  newPrices: PriceNotice[];
  actions: BillingActions | null;
}): ReactNode {
  const t = useTranslations("billing");
  const format = useFormat();
  const locale = useLocale();
  const words = useTerms();
  if (!subscription) return null;
  const { planned, pending, timeline, latestInvoiceId, currency } = subscription;
  const terms = (upcoming: Upcoming): string => words(shownTerms(termsOf(upcoming, subscription), locale));
  const money = (amount: number): string => format.money({ amount, currency });
  const unpaid = mirror.invoices.find(({ id }) => id === latestInvoiceId);
  const undo = actions && (
    <ActionButton action={actions.undoPlanned} done={t("undone")}>
      {t("undo")}
    </ActionButton>
  );
  const settle = actions && (
    <>
      <ActionButton action={actions.payInvoice.bind(null, latestInvoiceId ?? "")}>{t("finishPaying")}</ActionButton>
      <ActionButton variant="quiet" action={actions.discardPending} done={t("undone")}>
        {t("discard")}
      </ActionButton>
    </>
  );
  return (
    <>
      {planned && (
        <Notice action={undo}>{t("planned", { terms: terms(planned), date: format.date(planned.at) })}</Notice>
      )}
      {timeline.steps.length > 0 && (
        <Notice>
          <ul className="space-y-1">
            {timeline.steps.map((step) => (
              <li key={step.at}>
                {t("step", {
                  date: format.date(step.at),
                  terms: terms(step),
                  amount: money(listCost(step.lines ?? [])),
                })}
              </li>
            ))}
          </ul>
          <p className="mt-1">{t("contract", { contact: contactOf(catalog()) })}</p>
        </Notice>
      )}
      {newPrices.map(({ name, date, before, amount }) => (
        <Notice key={name}>
          {t("newPrice", {
            name: translate(name, locale),
            date: format.date(date),
            before: money(before),
            amount: money(amount),
          })}
        </Notice>
      ))}
      {pending && (
        <Notice tone="warn" action={settle}>
          {t("pending", {
            terms: terms(pending),
            date: format.deadline(pending.at),
          })}{" "}
          {unpaid && t("due", { amount: format.money({ amount: unpaid.amountDue, currency: unpaid.currency }) })}
        </Notice>
      )}
    </>
  );
}
