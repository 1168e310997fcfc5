import { emit } from "../events/emit";
import type { SubscriptionRow } from "../state/rows";
import { nowFor, rehearse, type World } from "../state/world";
import { DAY, earliest } from "../time/calendar";
import { present } from "../wire/present";
import { noticeTrialEnd } from "./apply-change";
import { nextChangeAt, runCycle } from "./cycle";
import { asPreview, runToNextInvoice } from "./preview";

const TRIAL_NOTICE = 3 * DAY;
const RENEWAL_NOTICE = 7 * DAY;

function trialNoticeAt({ status, trial_end, hidden }: SubscriptionRow): number | null {
  return status === "trialing" && trial_end !== null && hidden.noticed.trial !== trial_end
    ? trial_end - TRIAL_NOTICE
    : null;
}

function renewalNoticeAt({ status, period, hidden }: SubscriptionRow): number | null {
  const renews = ["active", "trialing", "past_due"].includes(status) && period.end - period.start > RENEWAL_NOTICE;
  return renews && hidden.noticed.renewal !== period.end ? period.end - RENEWAL_NOTICE : null;
}

export function subscriptionDueAt(world: World, subscription: SubscriptionRow): number | null {
  return earliest(nextChangeAt(world, subscription), trialNoticeAt(subscription), renewalNoticeAt(subscription));
}

export function wakeSubscription(world: World, subscription: SubscriptionRow): void {
  const isDue = (time: number | null): boolean => time !== null && time <= nowFor(world, subscription);
  if (isDue(trialNoticeAt(subscription))) noticeTrialEnd(world, subscription);
  if (isDue(renewalNoticeAt(subscription))) noticeRenewal(world, subscription);
  if (isDue(nextChangeAt(world, subscription))) runCycle(world, subscription);
}

/** Only for an invoice that Stripe will charge. It does not exist yet, and has no id. */
function noticeRenewal(world: World, subscription: SubscriptionRow): void {
  subscription.hidden.noticed.renewal = subscription.period.end;
  const upcoming = rehearse(world, () => {
    const renewed = world.db.subscriptions.get(subscription.id);
    const invoice = runToNextInvoice(world, renewed);
    const isCharged = renewed.collection_method === "charge_automatically" && !renewed.pause_collection;
    return invoice && isCharged ? present(world, asPreview(invoice)) : null;
  });
  if (upcoming) emit(world, "invoice.upcoming", { ...upcoming, id: undefined });
}
