import { sum } from "../billing/money";
import { amountFor, isMetered, optionOf, recurrenceOf } from "../billing/pricing";
import type { Item, PriceRow } from "../state/rows";
import type { World } from "../state/world";
import { sameRecurrence } from "../time/calendar";
import { invalid, missingParam, noSuch, notImitated } from "../wire/errors";
import { mergeMetadata } from "../wire/params";
import { type Metadata, randomToken } from "../wire/shapes";

export type ItemChange = {
  id?: string;
  price?: string;
  quantity?: number;
  deleted?: boolean;
  metadata?: Metadata | null;
};

/** Applies an `items` parameter. An entry without an id adds an item, and a new price resets the quantity to 1. */
export function changeItems(world: World, current: Item[], changes: ItemChange[], now: number): Item[] {
  let items = structuredClone(current);
  for (const [index, change] of changes.entries()) {
    const param = `items[${index}]`;
    const existing = items.find(({ id }) => id === change.id);
    if (change.id && !existing) throw noSuch("subscription item", change.id, `${param}[id]`);
    if (change.deleted) {
      if (!existing) throw missingParam(`${param}[id]`);
      items = items.filter((item) => item !== existing);
      continue;
    }
    const priceId = change.price ?? existing?.price;
    if (!priceId) throw missingParam(`${param}[price]`);
    const price = world.db.prices.get(priceId, `${param}[price]`);
    const keepsPrice = existing?.price === price.id;
    if (!keepsPrice) requireSellable(price, `${param}[price]`);
    const quantity = quantityFor(price, change.quantity, keepsPrice ? existing.quantity : null, `${param}[quantity]`);
    const metadata = mergeMetadata(existing?.metadata ?? null, change.metadata);
    if (existing) Object.assign(existing, { price: price.id, quantity, metadata });
    else items.push(newItem({ price: price.id, quantity, metadata }, now));
  }
  return items;
}

export function newItem(fields: Pick<Item, "price" | "quantity" | "metadata">, now: number): Item {
  return { id: `si_${randomToken(14)}`, created: now, unbilledSince: now, debit: null, ...fields };
}

export function requireSellable(price: PriceRow, param: string): void {
  if (!price.active) throw invalid("The price specified is inactive. This field only accepts active prices.", param);
  if (!price.recurring)
    throw invalid("The price specified is one-time. This field only accepts recurring prices.", param);
}

export function quantityFor(
  price: PriceRow,
  given: number | undefined,
  kept: number | null,
  param: string,
): number | null {
  if (!isMetered(price)) return given ?? kept ?? 1;
  if (given !== undefined) throw invalid("Quantity must not be given for a price whose usage_type is metered.", param);
  return null;
}

export function checkItems(world: World, items: Pick<Item, "price">[], currency: string): void {
  const recurrence = recurrenceOf(world, items);
  if (new Set(items.map(({ price }) => price)).size < items.length)
    throw invalid("A subscription cannot have two items with the same price.", "items");
  for (const item of items) {
    optionOf(world.db.prices.get(item.price), currency);
    if (!sameRecurrence(recurrenceOf(world, [item]), recurrence))
      throw notImitated("items with different billing intervals", "items");
  }
}

export function licensedAmount(world: World, items: Pick<Item, "price" | "quantity">[], currency: string): number {
  return sum(
    items.map(({ price, quantity }) =>
      quantity === null ? 0 : amountFor(world.db.prices.get(price), currency, quantity),
    ),
  );
}
