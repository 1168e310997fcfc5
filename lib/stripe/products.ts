import { call, unlessMissing } from "./client";

export type Product = { id: string; name: string; description: string | null; active: boolean };

export async function readProduct(id: string): Promise<Product | null> {
  const product = await unlessMissing(call((api) => api.products.retrieve(id)));
  return product && { id, name: product.name, description: product.description, active: product.active };
}

export async function createProduct({ id, name, description }: Product, idempotencyKey: string): Promise<void> {
  await call((api) => api.products.create({ id, name, ...(description && { description }) }, { idempotencyKey }));
}

export async function updateProduct({ id, name, description, active }: Product, idempotencyKey: string): Promise<void> {
  await call((api) => api.products.update(id, { name, description: description ?? "", active }, { idempotencyKey }));
}
