import { db } from "@/db/client";
import { overageSpending } from "@/db/schema/spending";
import { replanned } from "@/db/statements";
import type { Account } from "@/lib/rules/access/types";
import type { Draw, Spending } from "@/lib/rules/spending/types";
import { belongingTo } from "@/lib/stores/accounts/accounts";

// Hold the account's usage lock for both.

/** Negative draws give credits back. */
export function storeDraws(draws: Draw[]): Promise<unknown> {
  if (draws.length === 0) return Promise.resolve();
  const drawn: Record<string, number> = {};
  for (const [lot, credits] of draws) drawn[lot] = (drawn[lot] ?? 0) + credits;
  return replanned(
    "update credit_lots set spent = spent + ($1::jsonb->>id::text)::bigint where id = any($2::uuid[])",
    JSON.stringify(drawn),
    `{${Object.keys(drawn)}}`,
  );
}

export async function storeSpending(account: Account, spending: Spending): Promise<void> {
  await db()
    .insert(overageSpending)
    .values({ ...belongingTo(account), ...spending })
    .onConflictDoUpdate({ target: overageSpending.accountId, set: spending });
}
