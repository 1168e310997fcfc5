import Link from "next/link";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { tenantPath } from "@/lib/base/paths";
import { keepsPlanUnpaid, suspensionFor } from "@/lib/rules/access/decide";
import { catalog, planName } from "@/lib/rules/catalog";
import { seatLimits } from "@/lib/rules/changes/seat-limits";
import { overdueInvoices, paymentMethodOf } from "@/lib/rules/mirror/selectors";
import type { Overview } from "@/lib/stores/access/overview";
import { ActionButton } from "../ui/action-button";
import { LinkButton } from "../ui/link-button";
import { Notice } from "../ui/notice";
import { useFormat } from "../ui/use-format";
import type { BillingActions } from "./billing-actions";

type Props = { overview: Overview; actions: Pick<BillingActions, "openPortal" | "repairPayment"> | null };

function OverdueBanner({ overview: { subscription, mirror, access, facts, now }, actions }: Props): ReactNode {
  const t = useTranslations("banners");
  const format = useFormat();
  const billing = useTranslations("billing");
  const { state, until } = access.standing;
  if (!subscription?.pastDueSince || !["grace", "past_due", "inactive"].includes(state)) return null;
  const plan = planName(subscription.plan);
  const overdue = overdueInvoices(mirror);
  const amount = overdue.reduce((sum, { amountDue, amountPaid }) => sum + amountDue - amountPaid, 0);
  const due = amount > 0 && billing("due", { amount: format.money({ amount, currency: subscription.currency }) });
  const loss = until ? t("grace", { plan, date: format.date(until) }) : t("suspended", { plan });
  const repair = actions && (
    <ActionButton variant="primary" action={actions.repairPayment}>
      {t(overdue.some((invoice) => invoice.needsAction) ? "approve" : "fixCard")}
    </ActionButton>
  );
  return (
    <Notice tone="bad" action={repair}>
      {keepsPlanUnpaid(facts, catalog(), now) ? t("overdue", { plan }) : loss} {actions ? due : t("tellManager")}
    </Notice>
  );
}

function TrialBanner({ overview: { subscription, mirror, access, slug }, actions }: Props): ReactNode {
  const t = useTranslations("banners");
  const format = useFormat();
  if (access.standing.state !== "trialing" || !subscription?.trialEnd) return null;
  const { nextAmount: amount, currency } = subscription;
  const facts = { plan: planName(subscription.plan), date: format.date(subscription.trialEnd) };
  const charge = amount === null ? "" : t("firstCharge", { amount: format.money({ amount, currency }) });
  const hasCard = subscription.collectionMethod !== "charge_automatically" || paymentMethodOf(mirror);
  const addCard = actions && (
    <ActionButton action={actions.openPortal.bind(null, { flow: "payment_method_update" })}>
      {t("addCard")}
    </ActionButton>
  );
  return (
    <Notice action={!hasCard && addCard}>
      {t(hasCard ? "trial" : "trialNoCard", facts)} {charge}{" "}
      {hasCard && t("cancelFree", { time: format.deadline(subscription.trialEnd) })}{" "}
      {hasCard && actions && (
        <Link className="link" href={tenantPath(slug, "/settings/billing")}>
          {t("toCancel")}
        </Link>
      )}
    </Notice>
  );
}

function SeatBanner({ overview }: Props): ReactNode {
  const t = useTranslations("banners");
  const format = useFormat();
  const { held } = seatLimits(overview);
  const suspension = suspensionFor(overview.facts, catalog());
  if (overview.seatsUsed <= held) return null;
  return (
    <Notice
      tone="warn"
      action={<LinkButton href={tenantPath(overview.slug, "/settings/members")}>{t("toMembers")}</LinkButton>}
    >
      {t("overSeats", { used: overview.seatsUsed, seats: held })}{" "}
      {suspension &&
        (suspension > overview.now ? t("seatsSuspend", { date: format.date(suspension) }) : t("seatsSuspended"))}
    </Notice>
  );
}

/** What everyone in a tenant should know, on every page. */
export function Banners(props: Props): ReactNode {
  return (
    <>
      <OverdueBanner {...props} />
      <TrialBanner {...props} />
      <SeatBanner {...props} />
    </>
  );
}
