import { batched } from "@/db/batched";
import { withTenant } from "@/db/client";
import { backOff, lock } from "@/db/locks";
import { inTwoTrips } from "@/db/two-trips";
import { AppError, isAppError } from "@/lib/base/errors";
import type { Account, AccountKey, Snapshot } from "@/lib/rules/access/types";
import type { UsageRecord, Use } from "@/lib/rules/usage/record";
import type { Decided, Step } from "@/lib/rules/usage/steps";
import { readSnapshot } from "@/lib/stores/access/snapshot";
import { type AccountSteps, type Answer, decideSteps, usageLockOf } from "./batch";

export type Outcome = UsageRecord | AppError;

export function withUsageLock<T>(account: Account, work: (snapshot: Snapshot) => Promise<T>): Promise<T> {
  return withTenant(account.tenantId, async () => {
    await lock(usageLockOf(account));
    return work(await readSnapshot(account));
  });
}

function found<S extends Step>(answer: Answer | undefined): (Decided<S> | AppError)[] {
  if (!Array.isArray(answer)) throw new AppError("tenant_not_found");
  return answer as (Decided<S> | AppError)[];
}

export function consumeMany(account: Account, uses: Use[]): Promise<Outcome[]> {
  return withTenant(account.tenantId, async () => {
    await lock(usageLockOf(account));
    const { result, finish } = await decideSteps([{ accountKey: account, steps: uses }]);
    await finish();
    return found<Use>(result[0]);
  });
}

const consumeTogether = batched(
  (requests: AccountSteps[]) => inTwoTrips(() => decideSteps(requests)),
  100,
  ({ accountKey }) => usageLockOf(accountKey),
);

/** For the service API, whose uses for many tenants share one commit. One that must wait joins a later batch. */
export async function consumeForService<S extends Step>(
  accountKey: AccountKey,
  steps: S[],
): Promise<(Decided<S> | AppError)[]> {
  for (const pause = backOff(); ; await pause()) {
    const answer = await consumeTogether({ accountKey, steps });
    if (answer !== "taken") return found<S>(answer);
  }
}

export function admittedOrThrown<T>([outcome]: (T | AppError)[]): T {
  if (!outcome || isAppError(outcome)) throw outcome;
  return outcome;
}

/** Counts a use of a meter, or throws an `AppError` such as `quota_exceeded` and counts nothing. */
export async function consume(
  account: Account,
  meter: string,
  { quantity = 1, ...more }: Partial<Omit<Use, "meter" | "fact">> = {},
): Promise<UsageRecord> {
  return admittedOrThrown(await consumeMany(account, [{ ...more, meter, quantity }]));
}
