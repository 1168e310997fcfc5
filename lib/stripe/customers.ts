import { call, unlessRefused, withNextKeyAfter500 } from "./client";

export type CustomerTags = { installation: string; tenantId: string; memberId: string | null };
export type CustomerDetails = { name: string; email: string | null; locale: string | null };

export const INSTALLATION_TAG = "tollgate_installation";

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
 * The caller has searched for one that an earlier 500 may have made.
 */
export async function createCustomer(tags: CustomerTags, key: string): Promise<string> {
  const params = { metadata: toMetadata(tags) };
  return (await withNextKeyAfter500(key, (api, idempotencyKey) => api.customers.create(params, { idempotencyKey }))).id;
}

export async function updateCustomer(id: string, details: CustomerDetails, idempotencyKey: string): Promise<void> {
  const { name, email, locale } = details;
  const params = {
    name,
    ...(email && { email }),
    ...(locale && { preferred_locales: [locale.toLowerCase().match(/^[a-z]{2}\b/)?.[0] ?? "en"] }),
  };
  await call((api) => api.customers.update(id, params, { idempotencyKey }));
}
