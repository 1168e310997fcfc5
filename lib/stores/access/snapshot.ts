import { batched } from "@/db/batched";
import { withTenant } from "@/db/client";
import { prepared } from "@/db/statements";
import { config } from "@/lib/base/config";
import { AppError } from "@/lib/base/errors";
import type { SeatExcess } from "@/lib/rules/access/decide";
import { catalogKind, decideAccess, type Facts, type GrantFacts } from "@/lib/rules/access/decide";
import type { SubscriptionFacts } from "@/lib/rules/access/standing";
import type { Account, AccountKey, Counter, Snapshot } from "@/lib/rules/access/types";
import { catalog, keyNow } from "@/lib/rules/catalog";
import { coverNow, meaningOf } from "@/lib/rules/mirror/interpret";
import type { Cover } from "@/lib/rules/mirror/types";
import type { Lot, OpenHold } from "@/lib/rules/spending/types";
import { timeAt } from "@/lib/stores/installation/clock";
import { followCatalog } from "@/lib/stores/prices/follow";
import { lotsWithInvoices, REVOKED } from "./lot-sql";

type Row = {
  place: number;
  id: string;
  slug: string;
  clock: number;
  version: string;
  grace_until: string | null;
  status: string | null;
  seat_excess: SeatExcess | null;
  plan: string | null;
  price_key: string | null;
  item_id: string;
  currency: string;
  paid_ahead: boolean;
  window_anchor: string | null;
  cover: Cover | null;
  seats: number;
  anchor: string;
  period_end: string;
  bridged_until: string | null;
  interval: string;
  members: number;
  cancel_at: string | null;
  past_due_since: string | null;
  paid_through: string | null;
  first_payment: SubscriptionFacts["firstPayment"];
  collection_paused: boolean;
  resumes_at: string | null;
  items: SubscriptionFacts["items"];
  stripe_features: string[];
  grants: [GrantFacts["kind"], key: string, GrantFacts["terms"], endsAt: string | null][] | null;
  counters:
    | [
        meter: string,
        windowStart: string,
        used: number,
        freeStart: string | null,
        freeUsed: number,
        credited: number,
        freeCredited: number,
      ][]
    | null;
  lots:
    | [
        id: string,
        Lot["kind"],
        credits: number,
        spent: number,
        revoked: number,
        createdAt: string,
        expiresAt: string | null,
      ][]
    | null;
  holds:
    | [id: string, meter: string, quantity: number, OpenHold["reserved"], createdAt: string, expiresAt: string][]
    | null;
  spending: [cap: number | null, windowStart: string, spent: number] | null;
};

function query(columns = "", joined = ""): string {
  const { mode, SUBSCRIPTION_MODE } = config();
  // In member mode, what is granted to the tenant is granted to each of its members.
  const tenantWide = "(select id from billing_accounts where tenant_id = a.tenant_id and member_id is null)";
  const grantees = SUBSCRIPTION_MODE === "member" ? `a.id, ${tenantWide}` : "a.id";
  const bySeat = [...catalog().plans.values()].some(({ limits }) =>
    [...limits.values()].some((limit) => limit instanceof Object),
  );
  const members =
    "(select count(*)::int from members where tenant_id = a.tenant_id and status = 'active' and role <> 'billing')";
  const clock = mode === "sandbox" ? "(select sandbox_offset_seconds from installation)" : "0";
  // Only to leave out what is long over: this process's clock decides.
  const lately = `now() + make_interval(secs => ${clock} - 300)`;
  const lots = `(select json_agg(json_build_array(l.id, l.kind, l.credits, l.spent, ${REVOKED}, l.created_at, l.expires_at))
    from ${lotsWithInvoices()}
    where l.account_id = a.id and l.spent < l.credits and (l.expires_at is null or l.expires_at > ${lately} - interval '7 days'))`;
  const spending = "(select json_build_array(cap, window_start, spent) from overage_spending where account_id = a.id)";
  return `
    select ${columns} o.place::int, a.id, a.grace_until, a.seat_excess, t.slug,
      ${clock} as clock,
      (select catalog_version from installation) as version,
      s.status, s.plan, s.seats, s.anchor, s.cancel_at, s.past_due_since, s.paid_through, s.first_payment,
      s.collection_paused, s.resumes_at, s.items, s.stripe_features,
      s.currency, s.price_key, s.item_id, s.paid_ahead, s.window_anchor, s.cover, s.period_end, s.bridged_until, s.interval,
      ${bySeat && SUBSCRIPTION_MODE !== "member" ? members : "1"} as members,
      (select json_agg(json_build_array(kind, key, terms, ends_at))
        from grants where account_id in (${grantees}) and revoked_at is null) as grants,
      (select json_agg(json_build_array(meter, window_start, used, free_start, free_used, credited, free_credited))
        from usage_counters where account_id = a.id) as counters,
      (select json_agg(json_build_array(id, meter, quantity, reserved, created_at, expires_at))
        from usage_holds where account_id = a.id and settled is null and expires_at > ${lately}) as holds,
      ${catalog().credits.rates.size > 0 ? lots : "null"} as lots,
      ${catalog().overagePrices.size > 0 ? spending : "null"} as spending
    from ${ACCOUNTS_BY_KEY} ${joined}
    join tenants t on t.id = a.tenant_id
    left join subscriptions s on s.account_id = a.id and s.mode = '${mode}' and s.current`;
}

/** A `from` clause for a JSON list in `$1`: each entry `o`, with its `place` from 1 and its account `a`. */
export const ACCOUNTS_BY_KEY = `
  rows from (json_to_recordset($1::json) as ("tenantId" text, "memberId" uuid, key text)) with ordinality o(tenant_id, member_id, key, place)
  cross join lateral (
    select * from billing_accounts where tenant_id = o.tenant_id and member_id is not distinct from o.member_id limit 1
  ) a`;

const date = (text: string | null): Date | null => (text === null ? null : new Date(text));

function toSubscription(row: Row): SubscriptionFacts | null {
  if (row.status === null) return null;
  const stored = { plan: row.plan, priceKey: row.price_key, itemId: row.item_id, seats: row.seats, items: row.items };
  const { plan, seats, items, addons } = meaningOf(stored, catalog());
  return {
    status: row.status,
    plan,
    seats,
    items,
    addons,
    interval: row.interval,
    periodEnd: new Date(row.period_end),
    currency: row.currency,
    anchor: new Date(row.anchor),
    windowAnchor: date(row.window_anchor),
    cancelAt: date(row.cancel_at),
    pastDueSince: date(row.past_due_since),
    paidThrough: date(row.paid_through),
    bridgedUntil: date(row.bridged_until),
    paidAhead: row.paid_ahead,
    firstPayment: row.first_payment,
    collectionPaused: row.collection_paused,
    resumesAt: date(row.resumes_at),
    graceUntil: date(row.grace_until),
    stripeFeatures: row.stripe_features,
    cover: coverNow(row.cover, catalog()),
  };
}

/** A renamed meter's row stays under its earlier key, where processes with the earlier catalog count too. */
function toCounters(rows: Row["counters"]): Counter[] {
  return (rows ?? []).map(([storedAs, start, used, freeStart, freeUsed, credited, freeCredited]) => {
    const free =
      freeStart === null ? null : { windowStart: new Date(freeStart), used: freeUsed, credited: freeCredited };
    return { meter: keyNow("meter", storedAs), storedAs, windowStart: new Date(start), used, credited, free };
  });
}

function toMeans({ lots, holds, spending }: Row, now: Date): Pick<Snapshot, "lots" | "holds" | "spending"> {
  const held = new Set(holds?.flatMap(([, , , { draws }]) => draws.map(([lot]) => lot)));
  return {
    lots: (lots ?? [])
      .map(([id, kind, credits, spent, revoked, createdAt, expiresAt]) => ({
        ...{ id, kind, credits, spent, revoked, createdAt: new Date(createdAt), expiresAt: date(expiresAt) },
      }))
      .filter(({ id, expiresAt }) => !expiresAt || expiresAt > now || held.has(id)),
    holds: (holds ?? []).flatMap(([id, meter, quantity, reserved, createdAt, expiresAt]) =>
      new Date(expiresAt) > now
        ? { id, meter: keyNow("meter", meter), quantity, reserved, createdAt: new Date(createdAt) }
        : [],
    ),
    spending: spending && { cap: spending[0], windowStart: new Date(spending[1]), spent: spending[2] },
  };
}

function toSnapshot({ tenantId, memberId }: AccountKey, row: Row): Snapshot {
  const now = timeAt(row.clock);
  const facts: Facts = {
    subscription: toSubscription(row),
    seatExcess: row.seat_excess,
    members: row.members,
    grants: (row.grants ?? []).map(([kind, key, terms, endsAt]) => ({
      kind,
      key: keyNow(catalogKind(kind), key),
      terms,
      endsAt: date(endsAt),
    })),
  };
  return {
    account: { id: row.id, tenantId, memberId },
    slug: row.slug,
    now,
    facts,
    access: decideAccess(facts, catalog(), now),
    counters: toCounters(row.counters),
    ...toMeans(row, now),
  };
}

async function readEach<More, T>(
  statement: string,
  accountKeys: AccountKey[],
  map: (snapshot: Snapshot, row: More) => T,
): Promise<(T | null)[]> {
  const rows = await prepared<Row & More>(statement, JSON.stringify(accountKeys));
  if (rows[0]) await followCatalog(rows[0].version);
  const byPlace = new Map(rows.map((row) => [row.place, row]));
  return accountKeys.map((accountKey, index) => {
    const row = byPlace.get(index + 1);
    return row ? map(toSnapshot(accountKey, row), row) : null;
  });
}

/** One statement and no cache, so a change shows on the very next check in every process. Null for an unknown account. */
export function readSnapshots(accountKeys: AccountKey[]): Promise<(Snapshot | null)[]> {
  return readEach(query(), accountKeys, (snapshot) => snapshot);
}

const LIVE_KEY =
  "cross join lateral (select id, scopes from api_keys where hash = o.key and revoked_at is null limit 1) k";

/** A snapshot and the API key that asks for it, by its hash, in one statement. Null unless both exist. */
export const snapshotWithKey = batched((asked: (AccountKey & { key: string })[]) =>
  readEach(
    query("k.id as key_id, k.scopes,", LIVE_KEY),
    asked,
    (snapshot, row: { key_id: string; scopes: string[] }) => ({
      snapshot,
      key: { id: row.key_id, scopes: row.scopes },
    }),
  ),
);

function found(snapshot: Snapshot | null | undefined): Snapshot {
  if (!snapshot) throw new AppError("tenant_not_found");
  return snapshot;
}

export function readSnapshot(account: Account): Promise<Snapshot> {
  return withTenant(account.tenantId, async () => found((await readSnapshots([account]))[0]));
}

const readTogether = batched(readSnapshots);

/** For the service API, whose checks for many tenants share one statement. */
export async function snapshotForService(accountKey: AccountKey): Promise<Snapshot> {
  return found(await readTogether(accountKey));
}
