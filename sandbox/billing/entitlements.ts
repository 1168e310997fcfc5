import type Stripe from "stripe";
import { emit } from "../events/emit";
import type { World } from "../state/world";
import { present } from "../wire/present";
import { embeddedList, newId, type Wire } from "../wire/shapes";

const ENTITLING = new Set(["active", "trialing", "past_due"]);

/** Runs when a subscription changes, so a feature added to a product reaches its subscribers only then. */
export function refreshEntitlements(world: World, customer: string): void {
  const { db } = world;
  if (db.features.size() === 0) return;
  const wanted = new Set(
    db.subscriptions
      .where({ customer })
      .filter(({ status }) => ENTITLING.has(status))
      .flatMap(({ items }) => items)
      .flatMap((item) => db.productFeatures.where({ product: db.prices.get(item.price).product }))
      .map(({ feature }) => feature),
  );
  const before = db.activeEntitlements.where({ customer });
  const lost = before.filter(({ feature }) => !wanted.has(feature));
  const gained = [...wanted].filter((feature) => !before.some((row) => row.feature === feature));
  if (lost.length + gained.length === 0) return;

  for (const { id } of lost) db.activeEntitlements.remove(id);
  for (const feature of gained) {
    const { lookup_key } = db.features.get(feature);
    db.activeEntitlements.insert({
      id: newId("ent_test"),
      object: "entitlements.active_entitlement",
      feature,
      livemode: false,
      lookup_key,
      hidden: { customer },
    });
  }
  const summary: Wire<Stripe.Entitlements.ActiveEntitlementSummary> = {
    object: "entitlements.active_entitlement_summary",
    customer,
    entitlements: embeddedList(
      db.activeEntitlements.where({ customer }).reverse(),
      `/v1/customer/${customer}/entitlements`,
    ),
    livemode: false,
  };
  const previous = present(world, { entitlements: { data: before.reverse().slice(0, 10) } });
  emit(world, "entitlements.active_entitlement_summary.updated", summary, previous);
}
