import { and, eq } from "drizzle-orm";
import { db } from "@/db/client";
import { accounts } from "@/db/schema/accounts";
import { now } from "../clock";
import { config } from "../config";
import { AppError, invalidField } from "../errors";
import { type Account, accountColumns, type Payer } from "./accounts";
import { listMembers } from "./member-list";

export function accountsOf(tenantId: string): Promise<Account[]> {
  return db().select(accountColumns).from(accounts).where(eq(accounts.tenantId, tenantId)).orderBy(accounts.createdAt);
}

/** A member's own account, made when it is first needed. */
export async function memberAccount(tenantId: string, memberId: string): Promise<Account> {
  const own = and(eq(accounts.tenantId, tenantId), eq(accounts.memberId, memberId));
  const [account] = await db().select(accountColumns).from(accounts).where(own);
  if (account) return account;
  await db()
    .insert(accounts)
    .values({ tenantId, memberId, createdAt: await now() })
    .onConflictDoNothing();
  return memberAccount(tenantId, memberId);
}

/** In member mode an API call names its member, by id or address, in a `Member-Id` header. */
export async function withNamedMember(payer: Payer, headers: Headers, required: boolean): Promise<Payer> {
  if (config().SUBSCRIPTION_MODE !== "member") return payer;
  const name = headers.get("member-id")?.toLowerCase();
  if (!name && !required) return payer;
  const member = (await listMembers(payer.tenant.id)).find(({ id, email }) => name === id || name === email);
  if (!member)
    throw invalidField("Member-Id", "must be a header that holds the id or address of a member of this tenant");
  if (member.status === "disabled") throw new AppError("member_disabled");
  return { ...payer, account: await memberAccount(payer.tenant.id, member.id) };
}
