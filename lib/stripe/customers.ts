import { isAppError } from "../errors";
import { call, unlessRefused } from "./client";

export type CustomerTags = { installation: string; tenantId: string; memberId: string | null };
export type CustomerDetails = { name: string; email: string | null; locale: string | null };

export const INSTALLATION_TAG = "tollgate_installation";
const KEYS_TO_TRY = 5;

export function toMetadata({ installation, tenantId, memberId }: CustomerTags): Record<string, string> {
  return { tenant_id: tenantId, [INSTALLATION_TAG]: installation, ...(memberId && { member_id: memberId }) };
}

/** Newest first. Search lags behind writes, and some regions lack it, so finding none proves nothing. */
export async function findCustomers({ installation, tenantId, memberId }: CustomerTags): Promise<string[]> {
  // A tenant id cannot hold a quote or a backslash.
  const query = `metadata['tenant_id']:'${tenantId}' AND metadata['${INSTALLATION_TAG}']:'${installation}'`;
  const narrowed = memberId ? `${query} AND metadata['member_id']:'${memberId}'` : query;
  const found = await unlessRefused(call((api) => api.customers.search({ query: narrowed, limit: 100 })));
  return (found?.data ?? [])
    .filter((customer) => (customer.metadata.member_id ?? null) === memberId)
    .sort((a, b) => b.created - a.created)
    .map((customer) => customer.id);
}

/**
 * Sends the tags alone, because a retry under one key must repeat its parameters, and a name can change in between.
 * Stripe replays a stored 500 for a day; the caller has searched since that failure, so the next key is tried.
 */
export async function createCustomer(tags: CustomerTags, key: string): Promise<string> {
  for (let attempt = 1; ; attempt++) {
    const options = { idempotencyKey: `${key}:${attempt}` };
    try {
      return (await call((api) => api.customers.create({ metadata: toMetadata(tags) }, options))).id;
    } catch (error) {
      if (!isAppError(error, "stripe_unavailable") || !error.details?.replayed || attempt === KEYS_TO_TRY) throw error;
    }
  }
}

export async function updateCustomer(id: string, details: CustomerDetails, idempotencyKey: string): Promise<void> {
  const { name, email, locale } = details;
  const params = { name, ...(email && { email }), ...(locale && { preferred_locales: [locale] }) };
  await call((api) => api.customers.update(id, params, { idempotencyKey }));
}
