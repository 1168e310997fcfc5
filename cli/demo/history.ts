import { addDays } from "@/lib/base/calendar";
import { isAppError } from "@/lib/base/errors";
import { runAs } from "@/lib/base/operation";
import { advanceTo, control } from "@/lib/edges/demo/controls";
import { syncAccount } from "@/lib/flows/sync/sync-account";
import { createTenant } from "@/lib/flows/tenants/create";
import { consumeMany } from "@/lib/flows/usage/consume";
import { catalog } from "@/lib/rules/catalog";
import type { TenantAccount } from "@/lib/stores/accounts/accounts";
import { DAYS_AGO, type Story, stories } from "./stories";

export function historyBegins(): Date {
  return addDays(new Date(), -Math.max(...DAYS_AGO) - 1);
}

async function play(
  { name, steps }: Story,
  place: number,
  day: number,
  accounts: Map<string, TenantAccount>,
): Promise<void> {
  const step = steps[day];
  // They have no address, so that moving the demo's clock does not bury the outbox under their receipts.
  if (step && !accounts.has(name))
    accounts.set(name, await createTenant({ id: `sample-${place + 1}`, name: `Sample: ${name}`, billingEmail: null }));
  const tenantAccount = accounts.get(name);
  if (!tenantAccount) return;
  // A story may not fit another catalog, as with seats on a flat plan. It then stops short.
  await step?.(tenantAccount).catch((error: unknown) => (isAppError(error) ? undefined : Promise.reject(error)));
  await syncAccount(tenantAccount.account);
  await consumeMany(
    tenantAccount.account,
    [...catalog().meters.keys()].map((meter, at) => ({ meter, quantity: 1 + ((place * 7 + at * 13 + day) % 23) })),
  );
}

/** Lives through five months with the real code and the sandbox, and ends in the present. */
export async function seedHistory(): Promise<void> {
  const accounts = new Map<string, TenantAccount>();
  const all = stories();
  await control("delivery", { mode: "drop" });
  for (const day of DAYS_AGO) {
    await advanceTo(addDays(new Date(), -day));
    await Promise.all(
      all.map((story, place) =>
        runAs({ type: "system", id: "demo", quiet: true }, () => play(story, place, day, accounts)),
      ),
    );
  }
}
