import { z } from "zod";
import { emit } from "../events/emit";
import type { PortalConfigurationRow } from "../state/rows";
import type { World } from "../state/world";
import { invalid, missingParam } from "../wire/errors";
import { listTable, paging } from "../wire/paging";
import {
  clearable,
  clearableText,
  count,
  flag,
  listOf,
  metadata,
  optional,
  patch,
  positive,
  prorationBehavior,
  text,
  toggle,
  webUrl,
} from "../wire/params";
import { newId, nulls } from "../wire/shapes";
import { passes, type Route, retrieve, route } from "./route";
import { FEEDBACK } from "./subscription-params";

function clearableList<Item extends z.ZodType>(item: Item, max?: number): z.ZodType<z.output<Item>[]> {
  return clearable(listOf(item, max)).transform((list) => list ?? []);
}

const product = optional({
  adjustable_quantity: optional({ maximum: positive, minimum: count }).extend({ enabled: flag }),
}).extend({ prices: listOf(text), product: text });

const features = optional({
  customer_update: optional({
    allowed_updates: clearableList(z.enum(["address", "email", "name", "phone", "shipping", "tax_id"])),
    enabled: flag,
  }),
  invoice_history: toggle,
  payment_method_update: toggle,
  subscription_cancel: optional({
    cancellation_reason: optional({ options: clearableList(z.enum(FEEDBACK)) }).extend({ enabled: flag }),
    enabled: flag,
    mode: z.enum(["at_period_end", "immediately"]),
    proration_behavior: prorationBehavior.exclude(["always_invoice"]),
  }),
  subscription_update: optional({
    billing_cycle_anchor: z.enum(["now", "unchanged"]),
    default_allowed_updates: clearableList(z.enum(["price", "promotion_code", "quantity"])),
    enabled: flag,
    products: clearableList(product, 10),
    proration_behavior: prorationBehavior,
    schedule_at_period_end: optional({
      conditions: clearableList(z.strictObject({ type: z.enum(["decreasing_item_amount", "shortening_interval"]) })),
    }),
    trial_update_behavior: z.enum(["continue_trial", "end_trial"]),
  }),
});

const details = optional({
  business_profile: optional({
    headline: clearableText,
    privacy_policy_url: clearable(webUrl),
    terms_of_service_url: clearable(webUrl),
  }),
  default_return_url: clearable(webUrl),
  features,
  metadata,
  name: clearableText,
});

function checkProduct(
  world: World,
  entry: z.output<typeof product>,
): PortalConfigurationRow["hidden"]["products"][number] {
  const param = "features[subscription_update][products]";
  const prices = entry.prices.map((id) => world.db.prices.get(id, param));
  if (prices.some((price) => price.product !== entry.product || price.recurring?.usage_type !== "licensed")) {
    throw invalid("Each price must be a recurring, licensed price of its product.", param);
  }
  const kinds = prices.map(
    ({ currency, recurring }) => `${currency} ${recurring?.interval_count} ${recurring?.interval}`,
  );
  if (new Set(kinds).size < kinds.length)
    throw invalid("A product can offer only one price for each interval and currency.", param);
  return { ...entry, adjustable_quantity: { enabled: true, maximum: null, minimum: 1, ...entry.adjustable_quantity } };
}

function applyDetails(
  world: World,
  row: PortalConfigurationRow,
  { business_profile, features = {}, ...plain }: z.output<typeof details>,
): PortalConfigurationRow {
  const { cancellation_reason, ...cancel } = features.subscription_cancel ?? {};
  const { products, schedule_at_period_end, ...update } = features.subscription_update ?? {};
  Object.assign(row.business_profile, business_profile);
  for (const name of ["customer_update", "invoice_history", "payment_method_update"] as const)
    Object.assign(row.features[name], features[name]);
  Object.assign(Object.assign(row.features.subscription_cancel, cancel).cancellation_reason, cancellation_reason);
  Object.assign(Object.assign(row.features.subscription_update, update).schedule_at_period_end, schedule_at_period_end);
  if (products) row.hidden.products = products.map((entry) => checkProduct(world, entry));
  const { mode, proration_behavior } = row.features.subscription_cancel;
  if (mode !== "immediately" && proration_behavior !== "none")
    throw invalid(
      "Only an immediate cancellation can be prorated.",
      "features[subscription_cancel][proration_behavior]",
    );
  if (row.features.subscription_update.enabled) {
    if (row.hidden.products.length === 0) throw missingParam("features[subscription_update][products]");
    if (!row.features.payment_method_update.enabled)
      throw invalid(
        "subscription_update needs payment_method_update to be enabled.",
        "features[payment_method_update][enabled]",
      );
  }
  return patch(row, { ...plain, updated: world.now });
}

function createConfiguration(
  world: World,
  params: z.output<typeof details>,
  is_default = false,
): PortalConfigurationRow {
  const row = world.db.portalConfigurations.insert({
    id: newId("bpc"),
    object: "billing_portal.configuration",
    ...nulls("application", "default_return_url", "name"),
    active: true,
    business_profile: nulls("headline", "privacy_policy_url", "terms_of_service_url"),
    created: world.now,
    features: {
      customer_update: { allowed_updates: [], enabled: false },
      invoice_history: { enabled: false },
      payment_method_update: { enabled: false, payment_method_configuration: null },
      subscription_cancel: {
        cancellation_reason: { enabled: false, feedback_options: null, options: [] },
        enabled: false,
        mode: "at_period_end",
        proration_behavior: "none",
      },
      subscription_pause: { duration: { interval_options: [], type: "indefinite" }, enabled: false },
      subscription_update: {
        billing_cycle_anchor: null,
        default_allowed_updates: [],
        enabled: false,
        proration_behavior: "none",
        schedule_at_period_end: { conditions: [] },
        trial_update_behavior: "end_trial",
      },
    },
    is_default,
    livemode: false,
    login_page: { enabled: false, url: null },
    metadata: {},
    updated: world.now,
    hidden: { products: [] },
  });
  emit(world, "billing_portal.configuration.created", applyDetails(world, row, params));
  return row;
}

/** Stands in for the configuration kept in Stripe's Dashboard. One made through the API is never the default. */
export function defaultConfiguration(world: World): PortalConfigurationRow {
  const on = { enabled: true };
  const existing = world.db.portalConfigurations.where({}).find(({ is_default }) => is_default);
  return (
    existing ??
    createConfiguration(
      world,
      { features: { invoice_history: on, payment_method_update: on, subscription_cancel: on } },
      true,
    )
  );
}

export const portalConfigurationRoutes: Route[] = [
  route("POST /v1/billing_portal/configurations", details.required({ features: true }), (world, params) =>
    createConfiguration(world, params),
  ),
  route(
    "GET /v1/billing_portal/configurations",
    optional({ ...paging, active: flag, is_default: flag }),
    (world, { active, is_default, ...page }) =>
      listTable(
        world,
        world.db.portalConfigurations,
        page,
        {},
        (row) => passes(active, row.active) && passes(is_default, row.is_default),
      ),
  ),
  retrieve("/v1/billing_portal/configurations", "portalConfigurations"),
  route(
    "POST /v1/billing_portal/configurations/:id",
    details.extend({ active: flag.optional() }),
    (world, params, id) => applyDetails(world, world.db.portalConfigurations.get(id), params),
  ),
];
