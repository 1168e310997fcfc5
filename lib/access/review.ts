import { randomUUID } from "node:crypto";
import { eq, lte } from "drizzle-orm";
import { db, lock, withTenant } from "@/db/client";
import { accounts } from "@/db/schema/accounts";
import { catalog } from "../catalog";
import { now } from "../clock";
import { enqueue } from "../jobs/queue";
import { publish } from "../outgoing/publish";
import { type Account, accountColumns } from "../tenants/accounts";
import { readSnapshot, type Snapshot } from "./snapshot";

function nextChange({ access, facts, now }: Snapshot): Date | null {
  const moments = [access.standing.until, facts.subscription?.resumesAt, ...facts.grants.map((grant) => grant.endsAt)];
  const ahead = moments.flatMap((moment) => (moment && moment > now ? +moment : []));
  return ahead.length > 0 ? new Date(Math.min(...ahead)) : null;
}

/**
 * Tells others of a change of plan, and notes when time alone will next change it. Access itself never waits for
 * this: it is decided on read.
 */
export function reviewAccount(account: Account): Promise<void> {
  return withTenant(account.tenantId, async () => {
    await lock(`review:${account.id}`);
    const own = eq(accounts.id, account.id);
    const [row] = await db().select({ tier: accounts.announcedTier, at: accounts.reviewAt }).from(accounts).where(own);
    const snapshot = await readSnapshot(account);
    const from = row?.tier ?? catalog().defaultPlan.key;
    const to = snapshot.access.plan.key;
    const reviewAt = nextChange(snapshot);
    if (from !== to) await publish(account, { type: "plan.changed", cause: randomUUID(), data: { from, to } });
    if (from !== to || row?.at?.getTime() !== reviewAt?.getTime()) {
      await db().update(accounts).set({ announcedTier: to, reviewAt }).where(own);
    }
  });
}

export async function queueDueReviews(): Promise<void> {
  const due = await db()
    .select(accountColumns)
    .from(accounts)
    .where(lte(accounts.reviewAt, await now()))
    .orderBy(accounts.reviewAt)
    .limit(5000);
  for (const account of due) await enqueue("review-account", { account }, account.id);
}
