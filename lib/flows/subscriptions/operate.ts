import { currentOperation } from "@/lib/base/operation";
import { onFreshMirror } from "@/lib/flows/sync/fresh";
import { syncAccount } from "@/lib/flows/sync/sync-account";
import type { Account } from "@/lib/rules/access/types";
import type { Entry, LedgerData } from "@/lib/rules/effects/entries";
import { currentSubscription, liveSubscription } from "@/lib/rules/mirror/selectors";
import type { Mirror, Subscription } from "@/lib/rules/mirror/types";
import { announced } from "@/lib/stores/ledger/intents";
import { alertIfSentToStaff } from "@/lib/stores/outbox/alerts";

/** Makes the writes, once their intent is in the ledger. They are given an idempotency key. */
export type Write = (writes: (key: string) => Promise<unknown>, data?: LedgerData) => Promise<unknown>;

/**
 * Acts on the subscription as Stripe has it at this moment, and mirrors the result. `isDone` knows the work of an
 * earlier try whose reply was lost, which this one must not be refused for.
 */
export function operate(
  account: Account,
  intent: Entry,
  work: (subscription: Subscription, write: Write, mirror: Mirror) => Promise<unknown>,
  isDone?: (subscription: Subscription) => boolean | Promise<boolean>,
): Promise<Mirror> {
  return onFreshMirror(account, async (mirror, again) => {
    const current = currentSubscription(mirror);
    if (currentOperation().actor.resumed && current && (await isDone?.(current))) return mirror;
    const subscription = liveSubscription(mirror);
    const write: Write = (writes, data) =>
      announced(account, { ...intent, data: { subscription: subscription.id, ...intent.data, ...data } }, (key) =>
        writes(again ? `${key}:again` : key),
      );
    await work(subscription, write, mirror);
    return syncAccount(account);
  }).catch(alertIfSentToStaff(account));
}

/** The intent of a customer's action that has no entry of its own. */
export function requested(action: string): Entry {
  return { type: "subscription.change_requested", data: { action } };
}
