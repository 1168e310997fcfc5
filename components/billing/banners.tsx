import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { planName } from "@/lib/catalog";
import { tenantPath } from "@/lib/paths";
import type { Overview } from "@/lib/subscriptions/overview";
import { seatLimits } from "@/lib/tenants/seat-cap";
import { ActionButton } from "../ui/action-button";
import { LinkButton } from "../ui/link-button";
import { Notice } from "../ui/notice";
import { useFormat } from "../ui/use-format";
import type { BillingActions } from "./billing-actions";

type Props = { overview: Overview; actions: Pick<BillingActions, "openPortal"> | null };

function TrialBanner({ overview: { subscription, mirror, access }, actions }: Props): ReactNode {
  const t = useTranslations("banners");
  const format = useFormat();
  if (access.standing.state !== "trialing" || !subscription?.trialEnd) return null;
  const { nextAmount: amount, currency } = subscription;
  const facts = { plan: planName(subscription.plan ?? ""), date: format.date(subscription.trialEnd) };
  const charge = amount === null ? "" : t("firstCharge", { amount: format.money({ amount, currency }) });
  const hasCard =
    subscription.collectionMethod !== "charge_automatically" ||
    (subscription.paymentMethod ?? mirror.customer?.paymentMethod);
  const addCard = actions && (
    <ActionButton action={actions.openPortal.bind(null, { flow: "payment_method_update" })}>
      {t("addCard")}
    </ActionButton>
  );
  return (
    <Notice action={!hasCard && addCard}>
      {t(hasCard ? "trial" : "trialNoCard", facts)} {charge}
    </Notice>
  );
}

function SeatBanner({ overview }: Props): ReactNode {
  const t = useTranslations("banners");
  const { held } = seatLimits(overview);
  if (overview.seatsUsed <= held) return null;
  return (
    <Notice
      tone="warn"
      action={<LinkButton href={tenantPath(overview.slug, "/settings/members")}>{t("toMembers")}</LinkButton>}
    >
      {t("overSeats", { used: overview.seatsUsed, seats: held })}
    </Notice>
  );
}

/** What everyone in a tenant should know, on every page. */
export function Banners(props: Props): ReactNode {
  return (
    <>
      <TrialBanner {...props} />
      <SeatBanner {...props} />
    </>
  );
}
