import { z } from "zod";
import {
  clearable,
  count,
  flag,
  listOf,
  metadata,
  optional,
  prorationBehavior,
  text,
  timestamp,
  timestampOrNow,
} from "../wire/params";

export const FEEDBACK = [
  "customer_service",
  "low_quality",
  "missing_features",
  "other",
  "switched_service",
  "too_complex",
  "too_expensive",
  "unused",
] as const;

export const billingMode = optional({ flexible: optional({ proration_discounts: z.literal("included") }) }).extend({
  type: z.enum(["classic", "flexible"]),
});
export const trialSettings = z.strictObject({
  end_behavior: z.strictObject({ missing_payment_method: z.enum(["cancel", "create_invoice", "pause"]) }),
});

export const item = optional({ metadata, price: text, quantity: count });
export const paymentBehavior = z.enum([
  "allow_incomplete",
  "default_incomplete",
  "error_if_incomplete",
  "pending_if_incomplete",
]);
export const prorating = { proration_behavior: prorationBehavior, proration_date: timestamp };
export const lifespan = {
  cancel_at: clearable(z.union([z.enum(["min_period_end", "max_period_end"]), timestamp])),
  cancel_at_period_end: flag,
  metadata,
  trial_end: timestampOrNow,
};

/** What an update and a preview of it have in common. */
export const changeFields = {
  ...lifespan,
  ...prorating,
  billing_cycle_anchor: z.strictObject({ type: z.enum(["now", "unchanged"]) }),
  items: listOf(optional({ ...item.shape, id: text, deleted: flag }), 20),
};
