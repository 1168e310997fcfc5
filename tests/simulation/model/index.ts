import { accessBounds, limitAndRefusalFollowThePlan, noUnpaidTimeGaveAccess, paidTimeGaveAccess } from "./access";
import { eachChargeWasAgreed, eachIncreaseWasCharged, eachRenewalWasShown } from "./charges";
import { creditsAddUp } from "./credits";
import { limitsSinceCheck, noQuotaWasPassed, noSeatCapWasPassed, nothingFreeRefilledAnAllowance } from "./limits";
import { eachMailWasQueuedOnce } from "./mail";
import { deletionEndedEverything, mirrorEqualsStripe, oneCustomerAndOneSubscription } from "./mirror";
import { eachUnitWasInvoicedOrAlerted, eachUseWasRecordedOnce, noSpendCapWasPassed } from "./overage";
import { theLastRequestTookEffect, whatWasAcknowledgedWasStored } from "./requests";
import { isLive } from "./stripe";
import { eachContractStood, theRestStayedAsItWas } from "./terms";
import { eachAlertHadACause, noErrorWithoutAFault } from "./trouble";

// Nothing in this folder imports the app.

const ALWAYS = [
  oneCustomerAndOneSubscription,
  eachChargeWasAgreed,
  eachIncreaseWasCharged,
  eachUnitWasInvoicedOrAlerted,
  noErrorWithoutAFault,
  eachAlertHadACause,
];
const UNTIL_DELETED = [
  mirrorEqualsStripe,
  paidTimeGaveAccess,
  noUnpaidTimeGaveAccess,
  limitAndRefusalFollowThePlan,
  eachRenewalWasShown,
  theLastRequestTookEffect,
  whatWasAcknowledgedWasStored,
  theRestStayedAsItWas,
  eachContractStood,
  noQuotaWasPassed,
  nothingFreeRefilledAnAllowance,
  noSeatCapWasPassed,
  noSpendCapWasPassed,
  eachUseWasRecordedOnce,
  creditsAddUp,
  eachMailWasQueuedOnce,
];

export function violationsIn(seen) {
  const properties = [...ALWAYS, ...(seen.tenant.deleted ? [deletionEndedEverything] : UNTIL_DELETED)];
  return properties.flatMap((property) => [...property(seen)].map((text) => `${property.name}: ${text}`));
}

/** What the next check needs to know of this one. */
export function memoryOf(seen) {
  const { tenant, stripe, answers, now, round } = seen;
  const { state, limits } = accessBounds(seen);
  return {
    ...{ now, round, state, limits, at: performance.now(), allowed: limitsSinceCheck(seen) },
    ...{ events: tenant.events.length, uses: tenant.uses.length, invoices: stripe.invoices.length },
    ...{ shown: answers.nextInvoice, subscription: stripe.subscriptions.find(isLive)?.id },
    cap: answers.cap?.amount ?? null,
    hasOverage: Boolean(answers.cap),
  };
}
