import { hash } from "node:crypto";
import type Stripe from "stripe";
import { call, unlessMissing } from "./client";
import { listAll } from "./lists";

export type ProductText = { id: string; name: string; description: string | null };
export type StripeProduct = ProductText & { active: boolean; features: string[]; metadata: Record<string, string> };

const digestOf = ({ name, description }: ProductText): string => hash("sha256", JSON.stringify([name, description]));

function toProduct({ id, name, description, active, metadata, marketing_features }: Stripe.Product): StripeProduct {
  return {
    id,
    name,
    description,
    active,
    metadata,
    features: marketing_features.flatMap((feature) => feature.name ?? []),
  };
}

export async function listProducts(): Promise<StripeProduct[]> {
  return (await listAll((api, page) => api.products.list(page))).map(toProduct);
}

/** Up to date means that the catalog's words are those last written. Words edited in the Dashboard since then stay. */
export async function findProduct(wanted: ProductText): Promise<{ upToDate: boolean } | null> {
  const product = await unlessMissing(call((api) => api.products.retrieve(wanted.id)));
  return product && { upToDate: product.active && product.metadata.tollgate_digest === digestOf(wanted) };
}

export async function saveProduct(product: ProductText, exists: boolean, idempotencyKey: string): Promise<void> {
  const { id, name, description } = product;
  const params = { name, active: true, metadata: { tollgate_digest: digestOf(product) } };
  await call((api) =>
    exists
      ? api.products.update(id, { ...params, description: description ?? "" }, { idempotencyKey })
      : api.products.create({ ...params, id, description: description ?? undefined }, { idempotencyKey }),
  );
}
