import { and, eq } from "drizzle-orm";
import { db } from "@/db/client";
import { customers } from "@/db/schema/mirror";
import { now } from "../clock";
import { config } from "../config";
import { installationId } from "../installation";
import { record } from "../ledger/record";
import { raiseAlert } from "../notifications/alerts";
import { currentOperation } from "../operation";
import { type CustomerTags, createCustomer, findCustomers, updateCustomer } from "../stripe/customers";
import { type CustomerState, readCustomerState } from "../stripe/read";
import { type Account, belongingTo, type Payer, withAccountLock } from "../tenants/accounts";
import { listMembers } from "../tenants/member-list";
import { type Customer, ownedBy, readCustomerRow } from "./mirror";

export type Link = { row: Customer; state: CustomerState };

export async function tagsOf({ tenantId, memberId }: Account): Promise<CustomerTags> {
  return { installation: await installationId(), tenantId, memberId };
}

function countCustomers(account: Account): Promise<number> {
  return db().$count(customers, ownedBy(customers, account));
}

async function link(account: Account, id: string, how: "created" | "relinked" | "imported"): Promise<Customer> {
  const { tenantId, id: accountId } = account;
  const replaces = (await countCustomers(account)) > 0;
  const [row] = await db()
    .insert(customers)
    .values({ mode: config().mode, id, tenantId, accountId })
    .onConflictDoUpdate({ target: [customers.mode, customers.id], set: { lostAt: null } })
    .returning();
  if (!row) throw new Error("The customer was not stored.");
  const data = { customer: id, how };
  await record({ tenantId, accountId }, { type: replaces ? "customer.recovered" : `customer.${how}`, data });
  if (replaces) await raiseAlert({ kind: "customer_recovered", cause: id, tenantId, data });
  return row;
}

export function adoptCustomer(account: Account, id: string): Promise<Customer> {
  return link(account, id, "imported");
}

/** Those it had before are tried too: one is unknown for as long as the key is another Stripe account's. */
async function relink(account: Account): Promise<Link | null> {
  const earlier = await db().select({ id: customers.id }).from(customers).where(ownedBy(customers, account));
  for (const id of new Set([...(await findCustomers(await tagsOf(account))), ...earlier.map((row) => row.id)])) {
    const state = await readCustomerState(id);
    if (state) return { row: await link(account, id, "relinked"), state };
  }
  return null;
}

/** Reads the account's customer. If Stripe no longer has it, looks for another that carries the account's tags. */
export async function readLinkedCustomer(account: Account, row: Customer | null): Promise<Link | null> {
  if (!row) return (await countCustomers(account)) > 0 ? relink(account) : null;
  const state = await readCustomerState(row.id);
  if (state) return { row, state };
  await db()
    .update(customers)
    .set({ lostAt: await now() })
    .where(and(ownedBy(customers, account), eq(customers.id, row.id)));
  await record(belongingTo(account), { type: "customer.lost", data: { customer: row.id } });
  return relink(account);
}

/** Makes the account's Stripe customer, once: the lock stops parallel clicks, and the key survives a crash. */
export function ensureCustomer({ tenant, account }: Payer): Promise<Customer> {
  return withAccountLock(account, async () => {
    const existing = (await readCustomerRow(account)) ?? (await relink(account))?.row;
    if (existing) return existing;
    const id = await createCustomer(await tagsOf(account), `customer:${account.id}:${await countCustomers(account)}`);
    return link(account, id, "created");
  }).then(async (customer) => {
    // A customer that has never had a currency has never been billed, so its details are still ours to set.
    if (customer.currency) return customer;
    const member = account.memberId
      ? (await listMembers(tenant.id)).find(({ id }) => id === account.memberId)
      : undefined;
    const details = {
      name: member ? (member.name ?? member.email) : tenant.name,
      email: member?.email ?? tenant.billingEmail,
      locale: tenant.locale,
    };
    await updateCustomer(customer.id, details, `${currentOperation().id}:details:${customer.id}`);
    return customer;
  });
}
