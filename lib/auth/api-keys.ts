import { createHash, randomBytes } from "node:crypto";
import { and, eq, isNull } from "drizzle-orm";
import { db, transaction } from "@/db/client";
import { apiKeys } from "@/db/schema/auth";
import { AppError } from "../errors";
import { record } from "../ledger/record";

export const SCOPES = ["tenants:write", "entitlements:read", "usage:write", "billing:read", "billing:write"] as const;
export type Scope = (typeof SCOPES)[number];
export type ApiKey = { id: string; scopes: string[] };

/** A fast hash is enough: the token is 256 random bits, not a password. */
export function hashToken(token: string): string {
  return createHash("sha256").update(token).digest("hex");
}

export function newToken(): string {
  return randomBytes(32).toString("base64url");
}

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

export async function findApiKey(key: string): Promise<ApiKey | null> {
  const [row] = await db()
    .select({ id: apiKeys.id, scopes: apiKeys.scopes })
    .from(apiKeys)
    .where(and(eq(apiKeys.hash, hashToken(key)), isNull(apiKeys.revokedAt)));
  return row ?? null;
}

export async function requireApiKey(headers: Headers, scope: Scope): Promise<ApiKey> {
  const token = /^Bearer +(\S+)$/i.exec(headers.get("authorization") ?? "")?.[1];
  const key = token ? await findApiKey(token) : null;
  if (!key) throw new AppError("unauthenticated");
  if (!key.scopes.includes(scope) && !key.scopes.includes("*")) throw new AppError("missing_scope", { scope });
  return key;
}
