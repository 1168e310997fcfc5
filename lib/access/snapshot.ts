import { type SQL, sql } from "drizzle-orm";
import { db, withTenant } from "@/db/client";
import { catalog } from "../catalog";
import { followCatalog } from "../catalog/follow";
import { clockOffset, timeAt } from "../clock";
import { config } from "../config";
import { AppError } from "../errors";
import type { Account } from "../tenants/accounts";
import { type Access, decideAccess, type Facts, type GrantFacts } from "./decide";
import type { SubscriptionFacts } from "./standing";

export type Counter = { meter: string; windowStart: Date; used: number };
/** Everything a check needs about one account, as of one instant. */
export type Snapshot = { account: Account; slug: string; now: Date; facts: Facts; access: Access; counters: Counter[] };

type Json<T> = { [K in keyof T]: T[K] extends Date ? string : T[K] extends Date | null ? string | null : T[K] };
type Row = {
  account: Account;
  slug: string;
  clock: number;
  version: string;
  subscription: Json<Required<SubscriptionFacts>> | null;
  grants: Json<GrantFacts>[] | null;
  counters: Json<Counter>[] | null;
};

/** In member mode, what is granted to the tenant is granted to each of its members. */
function grantees(): SQL {
  if (config().SUBSCRIPTION_MODE !== "member") return sql`account_id = a.id`;
  return sql`account_id in (a.id, (select id from billing_accounts where tenant_id = a.tenant_id and member_id is null))`;
}

function query(accountIds: string[]): SQL {
  return sql`
    select json_build_object('id', a.id, 'tenantId', a.tenant_id, 'memberId', a.member_id) as account,
      t.slug, ${clockOffset()} as clock, (select catalog_version from installation) as version,
      (select json_build_object(
          'status', status, 'plan', plan, 'seats', seats, 'anchor', anchor, 'cancelAt', cancel_at,
          'pastDueSince', past_due_since, 'paidThrough', paid_through, 'firstPayment', first_payment,
          'collectionPaused', collection_paused, 'resumesAt', resumes_at, 'graceUntil', a.grace_until, 'items', items, 'stripeFeatures', stripe_features)
        from subscriptions where account_id = a.id and mode = ${config().mode} and current) as subscription,
      (select json_agg(json_build_object('kind', kind, 'key', key, 'terms', terms, 'endsAt', ends_at))
        from grants where ${grantees()} and revoked_at is null) as grants,
      (select json_agg(json_build_object('meter', meter, 'windowStart', window_start, 'used', used))
        from usage_counters where account_id = a.id) as counters
    from billing_accounts a join tenants t on t.id = a.tenant_id
    where a.id in ${accountIds}`;
}

const date = (text: string | null): Date | null => (text === null ? null : new Date(text));

function toSnapshot({ account, slug, clock, subscription, grants, counters }: Row): Snapshot {
  const now = timeAt(clock);
  const facts: Facts = {
    subscription: subscription && {
      ...subscription,
      anchor: new Date(subscription.anchor),
      cancelAt: date(subscription.cancelAt),
      pastDueSince: date(subscription.pastDueSince),
      paidThrough: date(subscription.paidThrough),
      resumesAt: date(subscription.resumesAt),
      graceUntil: date(subscription.graceUntil),
    },
    grants: (grants ?? []).map((grant) => ({ ...grant, endsAt: date(grant.endsAt) })),
  };
  return {
    account,
    slug,
    now,
    facts,
    access: decideAccess(facts, catalog(), now),
    counters: (counters ?? []).map((counter) => ({ ...counter, windowStart: new Date(counter.windowStart) })),
  };
}

/** One statement and no cache, so a change shows on the very next check in every process. */
export function readSnapshot(account: Account): Promise<Snapshot> {
  return withTenant(account.tenantId, async () => {
    const [row] = await db().execute<Row>(query([account.id]));
    if (!row) throw new AppError("tenant_not_found");
    await followCatalog(row.version);
    return toSnapshot(row);
  });
}
