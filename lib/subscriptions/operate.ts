import { hasEnded } from "../access/standing";
import { AppError } from "../errors";
import { currentOperation } from "../operation";
import { currentSubscription, type Mirror, type Subscription } from "../sync/mirror";
import { syncAccount } from "../sync/sync-account";
import { type Account, withAccountLock } from "../tenants/accounts";

export function liveSubscription(mirror: Mirror): Subscription {
  const subscription = currentSubscription(mirror);
  if (!subscription || hasEnded(subscription)) throw new AppError("no_subscription");
  return subscription;
}

/** Acts on the subscription as Stripe has it at this moment, and mirrors the result. `key` is for idempotency. */
export function operate(
  account: Account,
  work: (subscription: Subscription, key: string, mirror: Mirror) => Promise<void>,
): Promise<Mirror> {
  const key = `${currentOperation().id}:${account.id}`;
  return withAccountLock(account, async () => {
    const mirror = await syncAccount(account);
    await work(liveSubscription(mirror), key, mirror);
    return syncAccount(account);
  });
}
