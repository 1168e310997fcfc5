import { PRODUCT_KINDS } from "./model/stripe";
import { firstKey } from "./terms";

const KINDS = { overage: /overage/, team: /^team/, business: /^business/, addon: /^extra/, pack: /^pack/ };

/** The ids of the prices on sale, by their first keys. It also tells the model what each product is. */
export async function readPrices(stripe) {
  const listed = (await stripe.prices.list({ limit: 100, active: true })).data.filter(({ lookup_key }) => lookup_key);
  const keyed = listed.toReversed().map((price) => [firstKey(price.lookup_key), price]);
  for (const [key, { product }] of keyed)
    PRODUCT_KINDS.set(
      product,
      Object.keys(KINDS).find((kind) => KINDS[kind].test(key)),
    );
  return Object.fromEntries(keyed.map(([key, { id }]) => [key, id]));
}

/** What staff have made in Stripe, outside the catalog. */
export async function makeGoods(world) {
  const { stripe } = world;
  const prices = await readPrices(stripe);
  const { id: services } = await stripe.products.create({ name: "Services" });
  const goods = { prices, services: {}, tiered: {} };
  const tiers = [
    { up_to: 2, unit_amount: 1800 },
    { up_to: "inf", unit_amount: 1200 },
  ];
  for (const interval of ["month", "year"]) {
    const price = async (terms) =>
      (await stripe.prices.create({ currency: "usd", recurring: { interval }, ...terms })).id;
    goods.services[interval] = await price({ product: services, unit_amount: 2500 });
    for (const plan of ["team", "business"]) {
      const { product } = await stripe.prices.retrieve(prices[`${plan}_monthly`]);
      const terms = { product, billing_scheme: "tiered", tiers_mode: "graduated", tiers };
      goods.tiered[`${plan}:${interval}`] = await price(terms);
    }
  }
  return {
    ...goods,
    coupon: (await stripe.coupons.create({ percent_off: 10, duration: "forever" })).id,
    code: await world.promotionCode({ percent_off: 25, duration: "forever" }),
    taxRate: (await stripe.taxRates.create({ display_name: "VAT", percentage: 20, inclusive: false })).id,
  };
}
