import type { Catalog, Sellable } from "@/lib/rules/catalog/types";
import { findIn, priceFor } from "@/lib/rules/mirror/lines";
import type { StripePrice } from "@/lib/rules/mirror/remote";
import type { Line, Subscription } from "@/lib/rules/mirror/types";
import type { Rate } from "@/lib/rules/pricing/rate";

/** A Stripe price that has stood for a catalog price. */
export type Listed = { id: string; key: string; productId?: string | null; amounts: Record<string, Rate> };

/** Where the facts of a price come from. A phase names its prices by id alone. */
export type PriceSources = {
  catalog: Catalog;
  listed: Listed[];
  /** As Stripe has just given them. */
  read: StripePrice[];
  previous: Subscription | undefined;
};

function linesOf({ items, timeline, pending }: Subscription): Line[] {
  return [...items, ...[timeline.own, pending, ...timeline.steps].flatMap((upcoming) => upcoming?.lines ?? [])];
}

function soldUnder(keys: string[], catalog: Catalog): Sellable | undefined {
  return (
    priceFor(keys, catalog) ??
    findIn(catalog.addonPrices, keys, catalog) ??
    findIn(catalog.overagePrices, keys, catalog)
  );
}

/** Without a `rate` or an `interval`, the price has to be read. */
export function describeLine(
  { priceId, quantity }: Pick<Line, "priceId" | "quantity">,
  currency: string,
  { catalog, listed, read, previous }: PriceSources,
): Line {
  const price = read.findLast(({ id }) => id === priceId);
  const row = listed.find(({ id }) => id === priceId);
  const earlier = previous && linesOf(previous).find((line) => line.priceId === priceId);
  const named = price ? [price.taggedKey, price.lookupKey] : (earlier?.keys ?? []);
  const keys = [...new Set([row?.key, ...named].flatMap((key) => key ?? []))];
  const sold = soldUnder(keys, catalog);
  const productId = price?.productId ?? row?.productId ?? earlier?.productId;
  const siblings = listed.filter((each) => productId && each.productId === productId).map(({ key }) => key);
  // Under every key that they have had, so that a process with the catalog from before a renaming knows them too.
  const formerly = siblings.flatMap((key) => soldUnder([key], catalog)?.earlierKeys ?? []);
  const kin = row ? [] : [...siblings, ...formerly, ...(earlier?.kin ?? [])];
  const interval = price?.interval ?? earlier?.interval ?? sold?.interval;
  const rate = price?.amounts[currency] ?? row?.amounts[currency] ?? earlier?.rate;
  return {
    ...{ priceId, quantity, keys, kin: [...new Set(kin)].sort() },
    ...(productId && { productId }),
    ...(interval && { interval }),
    ...(rate !== undefined && { rate }),
    ...(earlier?.meter && { meter: earlier.meter }),
  };
}
