import { ifRefused, STRIPE_OUT_OF_REACH } from "@/lib/base/errors";
import { currentOperation } from "@/lib/base/operation";
import { onFreshMirror } from "@/lib/flows/sync/fresh";
import { syncAccount } from "@/lib/flows/sync/sync-account";
import { flushUsage, holdReports } from "@/lib/flows/usage/report";
import type { Account } from "@/lib/rules/access/types";
import { endsAtOnce } from "@/lib/rules/changes/ending";
import { askStaff } from "@/lib/rules/changes/special-terms";
import type { Entry } from "@/lib/rules/effects/entries";
import { hasEnded, isEnding } from "@/lib/rules/mirror/selectors";
import type { Mirror, Subscription } from "@/lib/rules/mirror/types";
import { withAccountLock } from "@/lib/stores/accounts/account-lock";
import { markCheckoutsClosed } from "@/lib/stores/accounts/checkouts";
import { announced } from "@/lib/stores/ledger/intents";
import { readCustomerRow } from "@/lib/stores/mirror/read";
import { expireOpenCheckouts } from "@/lib/stores/stripe/checkout";
import { unlessMissing } from "@/lib/stores/stripe/client";
import { cancelAtPeriodEnd, cancelNow, undoCancellation } from "@/lib/stores/stripe/lifecycle";
import { releaseSchedule } from "@/lib/stores/stripe/schedules";
import { restoreContract, setContractAside } from "./contract";
import { operate, requested } from "./operate";
import { dropPending } from "./planned-change";

/** The final invoice holds only the usage that Stripe has counted. If it is too slow, the audit alerts to the rest. */
async function endNow(
  account: Account,
  { id }: Subscription,
  { customer }: Mirror,
  reason: string | null,
  key: string,
): Promise<void> {
  if (customer) await holdReports(account, customer.id).catch(ifRefused(["usage_settling"], () => undefined));
  await cancelNow(id, { reason }, `${key}:cancel:${id}`);
}

export async function cancelSubscription(account: Account, reason: string | null, now = false): Promise<void> {
  await flushUsage(account);
  const intent = { type: "subscription.cancellation_requested", data: { reason } };
  await operate(
    account,
    intent,
    async (subscription, write, mirror) => {
      const { id, scheduleId } = subscription;
      const atOnce = now || endsAtOnce(subscription);
      if (!atOnce && isEnding(subscription)) return;
      // Cancelling takes the schedule off, which would spare the customer a step of the time that it keeps.
      if (!atOnce && subscription.timeline.steps.some(({ at }) => new Date(at) < subscription.periodEnd))
        throw askStaff("contract");
      const cancel = async (key: string): Promise<void> => {
        await setContractAside(account, subscription);
        // Stripe refuses to cancel at the period's end while a schedule is attached.
        if (scheduleId) await releaseSchedule(scheduleId, `${key}:release`);
        await dropPending(subscription, key);
        await (atOnce
          ? endNow(account, subscription, mirror, reason, key)
          : cancelAtPeriodEnd(id, { reason }, `${key}:cancel`));
      };
      await write(cancel, { at_once: atOnce });
    },
    hasEnded,
  );
}

export async function resumeSubscription(account: Account, reason: string | null): Promise<void> {
  await operate(
    account,
    { type: "subscription.resumption_requested", data: { reason } },
    async (subscription, write) => {
      if (!subscription.cancelAt) return;
      if (subscription.timeline.fixedEnd) throw askStaff("end_date");
      await write((key) => undoCancellation(subscription.id, `${key}:resume`));
    },
  );
  // The sync has queued this too.
  await restoreContract(account).catch(ifRefused(STRIPE_OUT_OF_REACH, () => undefined));
}

/**
 * Ends every subscription now, and closes any Checkout that could start another. Throws unless all of it worked. Flush
 * the account's usage first.
 */
export function endEverything(account: Account, intent: Entry = requested("stop_billing")): Promise<void> {
  return withAccountLock(account, async () => {
    const customer = await readCustomerRow(account);
    // Expire first and read second: whatever was paid before its session closed then shows in the read.
    if (customer) await unlessMissing(expireOpenCheckouts(customer.id, `${currentOperation().id}:${account.id}`));
    await markCheckoutsClosed(account);
    await onFreshMirror(account, async (mirror) => {
      const live = mirror.subscriptions.filter((row) => !hasEnded(row));
      if (live.length === 0) return;
      await announced(account, intent, async (key) => {
        for (const subscription of live) await endNow(account, subscription, mirror, null, key);
      });
      await syncAccount(account);
    });
  });
}

export async function stopBilling(account: Account, intent?: Entry): Promise<void> {
  await flushUsage(account);
  await endEverything(account, intent);
}
