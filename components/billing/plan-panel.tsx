import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { State } from "@/lib/access/standing";
import { isSubscribed } from "@/lib/access/standing";
import { planName } from "@/lib/catalog";
import type { Overview } from "@/lib/subscriptions/overview";
import { Badge, type Tone } from "../ui/notice";
import { Panel } from "../ui/panel";
import { useFormat } from "../ui/use-format";
import { SubscriptionSummary } from "./subscription-summary";

const STATE_TONES: Record<State, Tone> = {
  none: "neutral",
  incomplete: "warn",
  processing: "warn",
  trialing: "good",
  active: "good",
  canceling: "warn",
  grace: "bad",
  past_due: "bad",
  pausing: "warn",
  paused: "warn",
  inactive: "bad",
  ended: "neutral",
};

/** One sentence on where the subscription stands, with the date that matters. */
function useStateSentence({ access, subscription }: Overview): string {
  const t = useTranslations("states");
  const format = useFormat();
  const { state, until } = access.standing;
  const dates: Partial<Record<State, Date | null>> = {
    trialing: subscription?.trialEnd,
    active: subscription?.periodEnd,
    ended: subscription?.endedAt ?? subscription?.cancelAt,
  };
  const date = until ?? dates[state];
  return t(`${state}.sentence`, {
    plan: planName(subscription?.plan ?? access.plan.key),
    date: date ? format.date(date) : "",
  });
}

export function PlanPanel({
  overview,
  notices,
  children,
}: {
  overview: Overview;
  notices?: ReactNode;
  children?: ReactNode;
}): ReactNode {
  const t = useTranslations();
  const format = useFormat();
  const sentence = useStateSentence(overview);
  const { plan, source, standing } = overview.access;
  const endsAt = overview.facts.grants.find(({ kind, key }) => kind === "plan" && key === plan.key)?.endsAt;
  const granted = endsAt ? t("billing.grantedUntil", { date: format.date(endsAt) }) : t("billing.granted");
  const grantOnly = source === "grant" && !isSubscribed(standing);
  return (
    <Panel
      title={t("billing.plan", { plan: plan.name })}
      description={[source === "grant" && granted, !grantOnly && sentence].filter(Boolean).join(" ")}
      aside={
        <Badge tone={grantOnly ? "good" : STATE_TONES[standing.state]}>
          {t(`states.${grantOnly ? "active" : standing.state}.badge`)}
        </Badge>
      }
      footer={children}
    >
      <SubscriptionSummary overview={overview} />
      {notices}
    </Panel>
  );
}
