import type Stripe from "stripe";
import { z } from "zod";
import type { ProductFeatureRow } from "../state/rows";
import type { World } from "../state/world";
import { invalid, noSuch } from "../wire/errors";
import { listTable, paging } from "../wire/paging";
import { flag, mergeMetadata, metadata, none, optional, patch, text } from "../wire/params";
import { newId, type Wire } from "../wire/shapes";
import { deleted, type Route, retrieve, route } from "./route";

const name = z.string().min(1).max(80);

function showProductFeature(world: World, { id, feature }: ProductFeatureRow): Wire<Stripe.ProductFeature> {
  return { id, object: "product_feature", entitlement_feature: world.db.features.get(feature), livemode: false };
}

export const entitlementRoutes: Route[] = [
  route(
    "POST /v1/entitlements/features",
    optional({ metadata }).extend({ lookup_key: name, name }),
    (world, params) => {
      if (world.db.features.where({ lookup_key: params.lookup_key }).some(({ active }) => active))
        throw invalid("A feature already uses that lookup key.", "lookup_key");
      return world.db.features.insert({
        id: newId("feat_test"),
        object: "entitlements.feature",
        active: true,
        livemode: false,
        ...params,
        metadata: mergeMetadata(null, params.metadata),
      });
    },
  ),
  route(
    "GET /v1/entitlements/features",
    optional({ ...paging, archived: flag, lookup_key: text }),
    (world, { archived = false, lookup_key, ...page }) =>
      listTable(world, world.db.features, page, { lookup_key }, (row) => row.active !== archived),
  ),
  retrieve("/v1/entitlements/features", "features"),
  route("POST /v1/entitlements/features/:id", optional({ active: flag, metadata, name }), (world, params, id) =>
    patch(world.db.features.get(id), params),
  ),

  route("POST /v1/products/:id/features", z.strictObject({ entitlement_feature: text }), (world, params, id) => {
    const { id: feature, active } = world.db.features.get(params.entitlement_feature, "entitlement_feature");
    const product = world.db.products.get(id).id;
    if (!active || world.db.productFeatures.where({ product }).some((row) => row.feature === feature)) {
      throw invalid("This feature is archived, or already attached to the product.", "entitlement_feature");
    }
    return showProductFeature(world, world.db.productFeatures.insert({ id: newId("prodft"), product, feature }));
  }),
  route("GET /v1/products/:id/features", optional(paging), (world, page, id) => {
    const list = listTable(world, world.db.productFeatures, page, { product: world.db.products.get(id).id });
    return { ...list, data: list.data.map((row) => showProductFeature(world, row)) };
  }),
  route("DELETE /v1/products/:id/features/:child", none, (world, _, id, child) => {
    if (world.db.productFeatures.get(child).product !== id) throw noSuch("product feature", child);
    world.db.productFeatures.remove(child);
    return deleted({ id: child, object: "product_feature" });
  }),

  route(
    "GET /v1/entitlements/active_entitlements",
    optional(paging).extend({ customer: text }),
    (world, { customer, ...page }) =>
      listTable(world, world.db.activeEntitlements, page, {
        customer: world.db.customers.get(customer, "customer").id,
      }),
  ),
  retrieve("/v1/entitlements/active_entitlements", "activeEntitlements"),
];
