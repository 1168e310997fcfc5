import type { Item, PriceOption, PriceRow } from "../state/rows";
import type { World } from "../state/world";
import type { Recurrence } from "../time/calendar";
import { invalid } from "../wire/errors";
import { DECIMAL_SCALE, divideRounded, scaled } from "./money";

export function optionOf(price: PriceRow, currency: string): PriceOption {
  const option = price.hidden.options[currency];
  if (option) return option;
  const offered = Object.keys(price.hidden.options).join(", ");
  throw invalid(
    `The price ${price.id} only supports ${offered}, which does not match the expected currency: ${currency}.`,
    "currency",
  );
}

export function isMetered(price: PriceRow): boolean {
  return price.recurring?.usage_type === "metered";
}

/** What a quantity costs for one whole period, rounded once. */
export function amountFor(price: PriceRow, currency: string, quantity: number): number {
  const { tiers, unit_amount_decimal } = optionOf(price, currency);
  if (!tiers) return divideRounded(scaled(unit_amount_decimal) * BigInt(quantity), DECIMAL_SCALE);
  let total = 0n;
  let floor = 0;
  for (const tier of tiers) {
    const ceiling = Math.min(tier.up_to ?? quantity, quantity);
    const cost = (units: number): bigint =>
      scaled(tier.unit_amount_decimal) * BigInt(units) + scaled(tier.flat_amount_decimal);
    total = price.tiers_mode === "volume" ? cost(quantity) : total + cost(ceiling - floor);
    if (ceiling === quantity) break;
    floor = ceiling;
  }
  return divideRounded(total, DECIMAL_SCALE);
}

/** All of a subscription's items share one interval, so the first speaks for them. */
export function recurrenceOf(world: World, items: Pick<Item, "price">[]): Recurrence {
  const recurring = items[0] && world.db.prices.get(items[0].price).recurring;
  if (!recurring) throw invalid("A subscription needs at least one item with a recurring price.", "items");
  return recurring;
}

export function productName(world: World, price: PriceRow): string {
  return world.db.products.get(price.product).name;
}
