import { and, desc, eq, isNull } from "drizzle-orm";
import { z } from "zod";
import { batched } from "@/db/batched";
import { db, transaction } from "@/db/client";
import { apiKeys } from "@/db/schema/auth";
import { prepared } from "@/db/statements";
import { AppError } from "@/lib/base/errors";
import { line } from "@/lib/base/input";
import { hashToken, newToken } from "@/lib/base/tokens";
import type { Snapshot } from "@/lib/rules/access/types";
import { snapshotWithKey } from "@/lib/stores/access/snapshot";
import { apiCallsLeft, limitApiRate } from "@/lib/stores/installation/rate-limit";
import { record } from "@/lib/stores/ledger/record";

export const SCOPES = [
  "tenants:read",
  "tenants:write",
  "tenants:delete",
  "people:read",
  "people:erase",
  "entitlements:read",
  "usage:write",
  "billing:read",
  "billing:write",
  "members:read",
  "members:write",
  "grants:write",
  "sessions:write",
  "metrics:read",
  "jobs:run",
] as const;
export type Scope = (typeof SCOPES)[number];
export const keyInput = z.object({
  name: line(100),
  scopes: z.array(z.enum(["*", ...SCOPES], `must be * or one of ${SCOPES.join(", ")}`)).min(1, "must name a scope"),
});
export type ApiKey = { id: string; scopes: string[] };

/** The key is returned this once; only its hash is kept. `*` is every scope, later ones too. */
export function createApiKey(name: string, scopes: (Scope | "*")[]): Promise<{ id: string; key: string }> {
  const key = `tg_${newToken()}`;
  return transaction(async () => {
    const [row] = await db()
      .insert(apiKeys)
      .values({ name, scopes, hash: hashToken(key), hint: key.slice(-4) })
      .returning({ id: apiKeys.id });
    if (!row) throw new Error("The key was not stored.");
    await record({ tenantId: null }, { type: "api_key.created", data: { key: row.id, scopes } });
    return { id: row.id, key };
  });
}

const findByHash = batched(async (hashes: string[]): Promise<(ApiKey | null)[]> => {
  const query = "select id, hash, scopes from api_keys where hash = any($1::text[]) and revoked_at is null";
  const rows = await prepared<ApiKey & { hash: string }>(query, `{${[...new Set(hashes)]}}`);
  return hashes.map((hash) => rows.find((row) => row.hash === hash) ?? null);
});

/** Never cached, so that a revoked key stops at once in every process. */
export function findApiKey(key: string): Promise<ApiKey | null> {
  return findByHash(hashToken(key));
}

function hashIn(headers: Headers): string | null {
  const token = /^Bearer +(\S+)$/i.exec(headers.get("authorization") ?? "")?.[1];
  return token ? hashToken(token) : null;
}

function admit(key: ApiKey, hash: string, scope: Scope): ApiKey {
  limitApiRate(hash);
  // Writing a tenant gives it back, so a key that may do so can read one.
  const enough = ["*", scope, scope === "tenants:read" ? "tenants:write" : scope];
  if (!enough.some((each) => key.scopes.includes(each))) throw new AppError("missing_scope", { scope });
  return key;
}

export async function requireApiKey(headers: Headers, scope: Scope): Promise<ApiKey> {
  const hash = hashIn(headers);
  const key = hash && (await findByHash(hash));
  if (!key) throw new AppError("unauthenticated");
  return admit(key, hash, scope);
}

/**
 * As `requireApiKey`, and reads the tenant's snapshot in the same statement. There is none for an unknown tenant, and
 * none is read for a key that is past its rate limit.
 */
export async function requireKeyWithSnapshot(
  headers: Headers,
  scope: Scope,
  tenantId: string,
): Promise<{ key: ApiKey; snapshot?: Snapshot }> {
  const hash = hashIn(headers);
  const found = hash && apiCallsLeft(hash) > 0 && (await snapshotWithKey({ tenantId, memberId: null, key: hash }));
  if (!found) return { key: await requireApiKey(headers, scope) };
  admit(found.key, hash, scope);
  return found;
}

export type ListedKey = Omit<typeof apiKeys.$inferSelect, "hash">;

export function listApiKeys(): Promise<ListedKey[]> {
  const { id, name, hint, scopes, createdAt, revokedAt } = apiKeys;
  return db().select({ id, name, hint, scopes, createdAt, revokedAt }).from(apiKeys).orderBy(desc(createdAt));
}

export function revokeApiKey(id: string): Promise<void> {
  return transaction(async () => {
    const live = and(eq(apiKeys.id, id), isNull(apiKeys.revokedAt));
    const revoked = await db().update(apiKeys).set({ revokedAt: new Date() }).where(live).returning({ id: apiKeys.id });
    if (revoked.length === 0) throw new AppError("not_found");
    await record({ tenantId: null }, { type: "api_key.revoked", data: { key: id } });
  });
}
