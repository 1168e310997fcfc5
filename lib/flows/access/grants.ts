import { and, desc, eq, isNull } from "drizzle-orm";
import { db, withTenant } from "@/db/client";
import { grants } from "@/db/schema/accounts";
import { iso } from "@/lib/base/calendar";
import { AppError, invalidField } from "@/lib/base/errors";
import { catalogKind } from "@/lib/rules/access/decide";
import type { Account } from "@/lib/rules/access/types";
import { isOn } from "@/lib/rules/access/values";
import { catalog, keyNow, oldestKey } from "@/lib/rules/catalog";
import { typeOfValue, VALUE_OF_TYPE } from "@/lib/rules/catalog/check";
import type { FeatureValue } from "@/lib/rules/catalog/types";
import { belongingTo } from "@/lib/stores/accounts/accounts";
import { now } from "@/lib/stores/installation/clock";
import { record } from "@/lib/stores/ledger/record";
import { reviewAccount } from "./review";

export type Grant = typeof grants.$inferSelect;
export type NewGrant = Pick<Grant, "kind" | "key" | "reason" | "endsAt"> & { value?: FeatureValue };

const underKeyNow = (grant: Grant): Grant => ({ ...grant, key: keyNow(catalogKind(grant.kind), grant.key) });

function termsOf({ kind, key, value }: NewGrant): Grant["terms"] {
  const { plans, features, meters } = catalog();
  const known = { plan: plans, feature: features, limit: meters }[kind];
  if (!known.has(key)) throw invalidField(catalogKind(kind), `must be one of: ${[...known.keys()].join(", ")}`);
  if (kind === "plan") {
    if (value !== undefined) throw invalidField("value", "does not go with a plan");
    return {};
  }
  const type = kind === "limit" ? "limit" : (features.get(key)?.type ?? "switch");
  const given = value ?? true;
  if (typeOfValue(given) !== type) throw invalidField("value", `must be ${VALUE_OF_TYPE[type]}`);
  if (!isOn(given)) throw invalidField("value", "must give something: a grant adds to a plan, and never takes away");
  return { value: given };
}

export function createGrant(account: Account, grant: NewGrant): Promise<Grant> {
  const belonging = belongingTo(account);
  const { kind, reason, endsAt } = grant;
  const key = keyNow(catalogKind(grant.kind), grant.key);
  return withTenant(account.tenantId, async () => {
    const createdAt = await now();
    if (endsAt && endsAt <= createdAt) throw invalidField("ends_at", "must be in the future");
    const [row] = await db()
      .insert(grants)
      .values({
        ...belonging,
        kind,
        key: oldestKey(catalogKind(grant.kind), key),
        terms: termsOf({ ...grant, key }),
        reason,
        endsAt,
        createdAt,
      })
      .returning();
    if (!row) throw new Error("The grant was not stored.");
    const data = { grant: row.id, kind, key, value: row.terms.value ?? null, ends_at: iso(endsAt) };
    await record(belonging, { type: "grant.created", data, reason });
    await reviewAccount(account);
    return underKeyNow(row);
  });
}

export function listGrants(account: Account): Promise<Grant[]> {
  return withTenant(account.tenantId, async () => {
    const rows = await db()
      .select()
      .from(grants)
      .where(eq(grants.accountId, account.id))
      .orderBy(desc(grants.createdAt));
    return rows.map(underKeyNow);
  });
}

export function revokeGrant(account: Account, id: string): Promise<Grant> {
  return withTenant(account.tenantId, async () => {
    const own = and(eq(grants.accountId, account.id), eq(grants.id, id));
    const [revoked] = await db()
      .update(grants)
      .set({ revokedAt: await now() })
      .where(and(own, isNull(grants.revokedAt)))
      .returning();
    if (revoked) {
      const data = { grant: id, kind: revoked.kind, key: underKeyNow(revoked).key };
      await record(belongingTo(account), { type: "grant.revoked", data });
      await reviewAccount(account);
    }
    const [grant] = await db().select().from(grants).where(own);
    if (!grant) throw new AppError("not_found");
    return underKeyNow(grant);
  });
}
