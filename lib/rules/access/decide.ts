import { addDays } from "@/lib/base/calendar";
import { keyNow } from "@/lib/rules/catalog";
import type { Addons } from "@/lib/rules/catalog/addons";
import type { Catalog, Feature, FeatureValue, Kind, Limit, Plan } from "@/lib/rules/catalog/types";
import { isBridging, isOnTrial } from "@/lib/rules/mirror/selectors";
import type { Cover } from "@/lib/rules/mirror/types";
import { type Standing, type SubscriptionFacts, standingOf } from "./standing";
import { addLimit, addValue, betterLimit, betterValue, isAvailable, limitIn, noValue } from "./values";

export type GrantFacts = {
  kind: "plan" | "feature" | "limit";
  key: string;
  terms: { value?: FeatureValue };
  endsAt: Date | null;
};
/** More seats are in use than are paid for. */
export type SeatExcess = { used: number; seats: number; since: string };
export type Facts = {
  subscription: SubscriptionFacts | null;
  grants: GrantFacts[];
  seatExcess?: SeatExcess | null;
  /** The members who take a seat. An allowance by the seat goes by them on a plan whose seats are not bought. */
  members?: number;
};

export type Access = {
  /** The best plan in force. */
  plan: Plan;
  source: "subscription" | "grant" | "default";
  standing: Standing;
  /** Set while it is what gives the plan, the subscription itself giving nothing. */
  cover: Cover | null;
  features: Map<string, FeatureValue>;
  limits: Map<string, Limit>;
  /** The meters whose use beyond the limit is billed rather than refused. */
  metered: Set<string>;
};

type Holding = { plan: Plan; source: Access["source"]; trial: boolean; seats: number };

/** What in the catalog a grant's key names. */
export function catalogKind(kind: GrantFacts["kind"]): Kind {
  return kind === "limit" ? "meter" : kind;
}

/** When a seat excess takes the plan away, if the catalog says that it does. */
export function suspensionFor({ seatExcess }: Facts, { policy }: Catalog): Date | null {
  return seatExcess && policy.over_seats === "suspend" ? addDays(new Date(seatExcess.since), policy.grace_days) : null;
}

function coverAt({ subscription }: Facts, catalog: Catalog, now: Date): Cover | null {
  const cover = subscription?.cover;
  return cover && now < new Date(cover.until) && catalog.plans.has(cover.plan ?? "") ? cover : null;
}

function paidFor(facts: Facts, catalog: Catalog, now: Date): Pick<Access, "standing" | "cover"> {
  const own = standingOf(facts.subscription, catalog.policy.grace_days, now);
  // What it gives until its billing begins is what was paid for, be that more or less than it is for.
  const standing = facts.subscription && isBridging(facts.subscription, now) ? { ...own, entitled: false } : own;
  const suspension = suspensionFor(facts, catalog);
  const cover = standing.entitled ? null : coverAt(facts, catalog, now);
  if (!suspension || now < suspension || (!standing.entitled && !cover)) return { standing, cover };
  return { standing: { ...standing, entitled: false, refusal: "seats_exceeded" }, cover: null };
}

function holdingsOf(
  { subscription, members = 1 }: Facts,
  live: GrantFacts[],
  { standing, cover }: Pick<Access, "standing" | "cover">,
  catalog: Catalog,
): [Holding, ...Holding[]] {
  const bought = standing.entitled ? subscription : cover;
  const paid = catalog.plans.get(bought?.plan ?? "");
  const seats = Math.max(1, members);
  const base: Holding = paid
    ? {
        plan: paid,
        source: "subscription",
        trial: !cover && subscription !== null && isOnTrial(subscription),
        seats: paid.perSeat && bought ? bought.seats : seats,
      }
    : { plan: catalog.defaultPlan, source: "default", trial: false, seats };
  const granted = live.flatMap(({ kind, key }): Holding[] => {
    const plan = kind === "plan" ? catalog.plans.get(key) : undefined;
    return plan ? [{ plan, source: "grant", trial: false, seats: Math.max(seats, base.seats) }] : [];
  });
  return [base, ...granted];
}

function valueIn({ plan, trial }: Holding, feature: Feature, catalog: Catalog): FeatureValue | undefined {
  return (trial && !feature.inTrial ? catalog.defaultPlan : plan).features.get(feature.key);
}

/** Only where Stripe would bill it: the subscription has the item, and is past its trial. */
function meteredOf(paid: SubscriptionFacts | null, catalog: Catalog): Set<string> {
  const prices = paid && paid.status !== "trialing" ? catalog.plans.get(paid.plan ?? "")?.overagePrices : [];
  return new Set(prices?.map(({ meter }) => meter).filter((meter) => paid?.items.some((item) => item.meter === meter)));
}

function addAddons(
  { features, limits }: Pick<Access, "features" | "limits">,
  addons: Addons,
  trial: boolean,
  catalog: Catalog,
  now: Date,
): void {
  for (const [key, quantity] of Object.entries(addons)) {
    const addon = catalog.addons.get(key);
    for (const [meter, each] of addon?.limits ?? [])
      limits.set(meter, addLimit(limitIn(limits, meter), each, quantity));
    for (const [name, each] of addon?.features ?? []) {
      const [feature, held] = [catalog.features.get(name), features.get(name)];
      if (feature && held !== undefined && isAvailable(feature, now) && (feature.inTrial || !trial))
        features.set(name, addValue(held, each, quantity));
    }
  }
}

/** What an account may do. It depends on its arguments alone, so everything that expires does so on read. */
export function decideAccess(facts: Facts, catalog: Catalog, now: Date): Access {
  const { standing, cover } = paidFor(facts, catalog, now);
  const live = facts.grants.filter(({ endsAt }) => !endsAt || now < endsAt);
  const holdings = holdingsOf(facts, live, { standing, cover }, catalog);
  const { plan, source } = holdings.reduce((best, next) => (next.plan.rank > best.plan.rank ? next : best));

  const features = new Map<string, FeatureValue>();
  for (const feature of catalog.features.values()) {
    const offered = isAvailable(feature, now) ? holdings.map((held) => valueIn(held, feature, catalog)) : [];
    features.set(feature.key, offered.reduce<FeatureValue>(betterValue, noValue(feature)));
  }
  const limits = new Map<string, Limit>();
  for (const meter of catalog.meters.keys()) {
    limits.set(meter, holdings.map((held) => limitIn(held.plan.limits, meter, held.seats)).reduce(betterLimit));
  }

  for (const { kind, key, terms } of live) {
    const held = features.get(key);
    if (kind === "feature" && held !== undefined) features.set(key, betterValue(held, terms.value));
    if (kind === "limit" && limits.has(key)) {
      limits.set(key, betterLimit(limitIn(limits, key), terms.value === "unlimited" ? null : Number(terms.value)));
    }
  }
  const paid = standing.entitled ? facts.subscription : null;
  for (const key of paid?.stripeFeatures ?? []) {
    const feature = catalog.features.get(keyNow("feature", key, catalog));
    const withheld = paid !== null && isOnTrial(paid) && !feature?.inTrial;
    if (feature?.type === "switch" && isAvailable(feature, now) && !withheld) features.set(feature.key, true);
  }
  // Last, so that what is paid for comes on top of a grant too.
  addAddons({ features, limits }, (paid ?? cover)?.addons ?? {}, holdings[0].trial, catalog, now);
  return { plan, source, standing, cover, features, limits, metered: meteredOf(paid, catalog) };
}

/** Whether a grant, or time already paid for, gives all that the subscription would, so that its debt takes nothing away. */
export function keepsPlanUnpaid(facts: Facts, catalog: Catalog, now: Date): boolean {
  const rank = (key: string | null | undefined): number => catalog.plans.get(key ?? "")?.rank ?? 0;
  const { plan, source } = decideAccess({ subscription: null, grants: facts.grants }, catalog, now);
  const cover = coverAt(facts, catalog, now);
  const wanted = rank(facts.subscription?.plan);
  return (source === "grant" && plan.rank >= wanted) || (cover !== null && rank(cover.plan) >= wanted);
}
