/** What is sold in the simulation. The catalog is made from this, and the model reads it. */
export const PRICES = {
  team_monthly: { plan: "team", amount: 2000 },
  team_annual: { plan: "team", amount: 19_200 },
  business_monthly: { plan: "business", amount: 4000 },
  business_annual: { plan: "business", amount: 38_400 },
};
export const METER = "render";
/** Free and Team stop at their limit. Business bills for what lies beyond its own. */
export const LIMITS = { free: 3, team: 5, business: 4 };
export const OVERAGE_CENTS = 10;
export const FREE_SEATS = 2;
export const GRACE_DAYS = 7;
export const PAID_FEATURE = "custom_agent_rules";

export function editCatalog({ windows, meters, plans }) {
  windows.period = { type: "billing_period" };
  meters[METER] = { name: "Renders", window: "period" };
  for (const [plan, limit] of Object.entries(LIMITS)) plans[plan].limits = { ...plans[plan].limits, [METER]: limit };
  plans.business.overage = { [METER]: OVERAGE_CENTS };
  plans.free.member_cap = FREE_SEATS;
}
