import { MINUTE_MS } from "@/lib/base/calendar";
import { AppError } from "@/lib/base/errors";
import type { Account } from "@/lib/rules/access/types";
import { catalog } from "@/lib/rules/catalog";
import { resumeDates, unpausesAtOnce } from "@/lib/rules/changes/ending";
import type { Subscription } from "@/lib/rules/mirror/types";
import { pauseCollection, resumeCollection } from "@/lib/stores/stripe/lifecycle";
import { pendingItemIds } from "@/lib/stores/stripe/previews";
import { operate, requested } from "./operate";

/** Just ahead of the renewal, so that its invoice is certain to be collected. */
function aheadOf(renewal: Date): Date {
  return new Date(+renewal - MINUTE_MS);
}

/** Pauses until the first renewal on or after the date. */
export async function pauseSubscription(account: Account, until: Date): Promise<void> {
  const renewalOf = (subscription: Subscription): Date | undefined =>
    resumeDates(subscription).find((date) => date >= until);
  await operate(
    account,
    requested("pause"),
    async (subscription, write, { customer }) => {
      const renewal = renewalOf(subscription);
      // Charges that wait for the next invoice would be voided with it.
      if (!renewal || !customer || (await pendingItemIds(customer.id)).size > 0)
        throw new AppError("pause_not_allowed");
      await write((key) => pauseCollection(subscription.id, aheadOf(renewal), `${key}:pause`));
    },
    (subscription) => {
      const renewal = renewalOf({ ...subscription, collectionPaused: false });
      return renewal !== undefined && +aheadOf(renewal) === Number(subscription.resumesAt);
    },
  );
}

/** At once within a period that was paid for, and otherwise with the next renewal. */
export async function unpauseSubscription(account: Account): Promise<void> {
  await operate(account, requested("unpause"), async (subscription, write) => {
    const { id, collectionPaused, periodEnd } = subscription;
    if (!collectionPaused) return;
    if (catalog().policy.max_pause_months === 0) throw new AppError("pause_not_allowed");
    await write((key) =>
      unpausesAtOnce(subscription)
        ? resumeCollection(id, `${key}:unpause`)
        : pauseCollection(id, aheadOf(periodEnd), `${key}:unpause`),
    );
  });
}
