import { ifRefused } from "@/lib/base/errors";
import { emailAddress, line, tenantIdentifier } from "@/lib/base/input";
import { runAs } from "@/lib/base/operation";
import { accountOfSubject } from "@/lib/flows/events/inbox";
import { syncPrices } from "@/lib/flows/prices/prices";
import { adoptCustomer, customersOfOthers } from "@/lib/flows/sync/customer-link";
import { syncAccount } from "@/lib/flows/sync/sync-account";
import { ensureTenant } from "@/lib/flows/tenants/create";
import { currentSubscription, hasEnded } from "@/lib/rules/mirror/selectors";
import { withAccountLock } from "@/lib/stores/accounts/account-lock";
import { findTenantAccount } from "@/lib/stores/accounts/accounts";
import { readCustomerRow } from "@/lib/stores/mirror/read";
import { INSTALLATION_TAG } from "@/lib/stores/stripe/customers";
import { bulkPace, type Pace, REQUESTS_PER_SYNC } from "@/lib/stores/stripe/pace";
import { allCustomers, allSubscriptions, type ListedCustomer } from "@/lib/stores/stripe/sweep";
import { isNullWord } from "./match-file";

export type ImportOptions = {
  /** A metadata key, or tenant ids by customer id. */
  match: string | Map<string, string>;
  dryRun?: boolean;
  createTenants?: boolean;
  onProgress?: (done: number, total: number) => void;
};
export type Problem = { customer: string; tenant: string | null; problem: string };
export type ImportReport = { imported: number; alreadyImported: number; problems: Problem[] };

type Outcome = { counted?: "imported" | "alreadyImported"; problem?: string };

const AT_ONCE = 4;

async function importOne(
  customer: ListedCustomer,
  tenantId: string,
  options: ImportOptions,
  pace: Pace,
): Promise<Outcome> {
  const linked = await accountOfSubject(`customer:${customer.id}`);
  if (linked)
    return linked.tenantId === tenantId
      ? { counted: "alreadyImported" }
      : { problem: `It already belongs to the tenant ${linked.tenantId}.` };
  const existing = await findTenantAccount(tenantId).catch(ifRefused(["tenant_not_found"], () => null));
  if (!existing && !options.createTenants)
    return { problem: "There is no such tenant. Create it, or use --create-tenants." };
  const byMetadata = typeof options.match === "string";
  if (byMetadata && existing && (await customersOfOthers(existing.account)).includes(customer.id))
    return { problem: "It belonged to a deleted tenant of that id. To link it all the same, use --csv." };
  const taken = { problem: "Its tenant already has another customer." };
  if (options.dryRun) return existing && (await readCustomerRow(existing.account)) ? taken : { counted: "imported" };

  const details = {
    name: line(200).safeParse(customer.name).data ?? tenantId,
    billingEmail: emailAddress.safeParse(customer.email).data ?? null,
  };
  const { account } = existing ?? (await ensureTenant({ id: tenantId, ...details }));
  await pace(REQUESTS_PER_SYNC);
  // The link and the mirror commit together, which is what lets an interrupted import go on where it stopped.
  return withAccountLock(account, async () => {
    if (await readCustomerRow(account)) return taken;
    if (!(await adoptCustomer(account, customer.id))) return { problem: "It already belongs to another tenant." };
    const subscription = currentSubscription(await syncAccount(account));
    const unknown = subscription && !hasEnded(subscription) && !subscription.plan;
    return {
      counted: "imported",
      ...(unknown && { problem: `Imported without a plan: the catalog does not know ${subscription.priceId}.` }),
    };
  });
}

/** Such an id is taken only if a tenant already has it. */
function howSpoilt(id: string): string | null {
  if (isNullWord(id)) return "That stands for no value, and is not a tenant id. Fill in the tenant.";
  return /^\d+(\.0+|\.\d+e\d+)$/i.test(id)
    ? "A spreadsheet has made a number of that tenant id. Export the column as text."
    : null;
}

/** Those with a running subscription come first, so that of two customers for one tenant the paying one is taken. */
async function listCustomers(pace: Pace): Promise<ListedCustomer[]> {
  const paying = new Set<string>();
  for await (const page of allSubscriptions(pace))
    for (const each of page) if (!hasEnded(each)) paying.add(each.customerId);
  const all = (await Array.fromAsync(allCustomers(pace))).flat();
  return all.sort((a, b) => +paying.has(b.id) - +paying.has(a.id));
}

/** Adopts the customers of an existing Stripe account. It writes nothing to Stripe, and sends no mail. */
export function importAccount(options: ImportOptions): Promise<ImportReport> {
  const { match, dryRun, onProgress } = options;
  return runAs({ type: "system", id: "import", quiet: true }, async () => {
    const pace = bulkPace();
    if (!dryRun) await syncPrices();
    const customers = await listCustomers(pace);
    const report: ImportReport = { imported: 0, alreadyImported: 0, problems: [] };
    const claimed = new Set<string>();

    const take = async (customer: ListedCustomer): Promise<void> => {
      const tenant = (typeof match === "string" ? customer.metadata[match]?.trim() : match.get(customer.id)) || null;
      const spoilt = tenant && howSpoilt(tenant);
      let outcome: Outcome;
      if (!tenant && (await accountOfSubject(`customer:${customer.id}`))) outcome = { counted: "alreadyImported" };
      else if (!tenant)
        outcome = {
          problem:
            typeof match === "string"
              ? `It has no metadata ${match}.`
              : match.has(customer.id)
                ? "Its row has no tenant. Fill that in, and import again."
                : "It is not in the file.",
        };
      else if (spoilt && !(await findTenantAccount(tenant).catch(ifRefused(["tenant_not_found"], () => null))))
        outcome = { problem: spoilt };
      else if (!tenantIdentifier.safeParse(tenant).success) outcome = { problem: "That is not a valid tenant id." };
      else if (typeof match === "string" && customer.metadata.member_id && customer.metadata[INSTALLATION_TAG])
        outcome = { problem: "It pays for one member, not for the tenant." };
      else if (claimed.has(tenant)) outcome = { problem: "Another customer names the same tenant." };
      else {
        claimed.add(tenant);
        outcome = await importOne(customer, tenant, options, pace);
      }
      if (outcome.counted) report[outcome.counted]++;
      if (outcome.problem) report.problems.push({ customer: customer.id, tenant, problem: outcome.problem });
    };
    for (let from = 0; from < customers.length; from += AT_ONCE) {
      await Promise.all(customers.slice(from, from + AT_ONCE).map(take));
      onProgress?.(Math.min(from + AT_ONCE, customers.length), customers.length);
    }

    const found = new Set(customers.map(({ id }) => id));
    for (const [customer, tenant] of typeof match === "string" ? [] : match) {
      if (!found.has(customer))
        report.problems.push({ customer, tenant: tenant || null, problem: "Stripe has no such customer." });
    }
    return report;
  });
}
