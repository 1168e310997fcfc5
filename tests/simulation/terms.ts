// What is sold in the simulation. The catalog is made from this, and the model reads it.

export const PLANS = ["free", "team", "business"];
export const PRICES = {
  team_monthly: { amount: 2000, addon: 500 },
  team_annual: { amount: 19_200, addon: 5000 },
  business_monthly: { amount: 4000, addon: 500 },
  business_annual: { amount: 38_400, addon: 5000 },
};
export const METER = "render";
/** Free and Team stop at their limit. Business bills for what lies beyond its own. */
export const LIMITS = { free: 3, team: 5, business: 4 };
export const OVERAGE_CENTS = 10;
export const ADDON = { key: "extra", units: 10, max: 2 };
export const GRANTED_LIMIT = 8;
export const PACK = { key: "small", credits: 10, amount: 300 };
export const CREDITS_A_UNIT = 2;
export const FREE_SEATS = 2;
export const GRACE_DAYS = 7;
export const NOTICE_DAYS = 10;
export const PAID_FEATURE = "custom_agent_rules";
/** What a deploy may do: raise every plan's prices by this much, or give Business this key. */
export const RISE = 700;
const NEW_KEY = "firm";

export function editCatalog(catalog, { tax, increases, reductions } = {}) {
  const { windows, meters, plans, policy } = catalog;
  windows.period = { type: "billing_period" };
  meters[METER] = { name: "Renders", window: "period" };
  for (const [plan, limit] of Object.entries(LIMITS)) plans[plan].limits = { ...plans[plan].limits, [METER]: limit };
  plans.business.overage = { [METER]: OVERAGE_CENTS };
  plans.free.member_cap = FREE_SEATS;
  Object.assign(policy, { tax, increases, reductions, max_pause_months: 1 });
  const prices = {
    extra_monthly: { interval: "month", amount: PRICES.team_monthly.addon },
    extra_annual: { interval: "year", amount: PRICES.team_annual.addon },
  };
  catalog.addons = { [ADDON.key]: { name: "Extra", max: ADDON.max, prices, limits: { [METER]: ADDON.units } } };
  const { key, ...pack } = PACK;
  catalog.credits = { rates: { [METER]: CREDITS_A_UNIT }, packs: { [key]: pack } };
}

function raise({ plans }) {
  for (const plan of Object.values(plans)) for (const price of Object.values(plan.prices ?? {})) price.amount += RISE;
}

function rename(catalog) {
  const { free, team, business, enterprise } = catalog.plans;
  const prices = Object.entries(business.prices).map(([key, price]) => [
    key.replace("business", NEW_KEY),
    { ...price, renamed_from: [key] },
  ]);
  const renamed = { ...business, renamed_from: ["business"], prices: Object.fromEntries(prices) };
  catalog.plans = { free, team, [NEW_KEY]: renamed, enterprise: { ...enterprise, extends: NEW_KEY } };
}

/** `migrate` also moves subscribers to the new prices. */
export const CATALOG_CHANGES = { raise, migrate: raise, rename };

/** A plan's or a price's key as it was before any renaming. */
export const firstKey = (key) => key.replace(NEW_KEY, "business");
