import { z } from "zod";
import { ownedMethod } from "../payments/methods";
import type { ScheduleRow } from "../state/rows";
import type { World } from "../state/world";
import { cancelNow } from "../subscriptions/cancel";
import { taxSetting } from "../subscriptions/create";
import { restatePhases } from "../subscriptions/phases";
import {
  followSchedule,
  managedSubscription,
  releaseSchedule,
  scheduleFromSubscription,
} from "../subscriptions/schedules";
import { invalid, notImitated } from "../wire/errors";
import { datedPaging, listTable } from "../wire/paging";
import {
  clearableText,
  collectionMethod,
  count,
  currency,
  discountList,
  flag,
  interval,
  listOf,
  metadata,
  optional,
  patch,
  positive,
  prorationBehavior,
  text,
  timestampOrNow,
  toggle,
} from "../wire/params";
import { type Route, retrieve, route } from "./route";

const anchoring = z.enum(["automatic", "phase_start"]);

const phase = optional({
  automatic_tax: toggle,
  billing_cycle_anchor: anchoring,
  collection_method: collectionMethod,
  currency,
  default_payment_method: text,
  description: clearableText,
  discounts: discountList,
  duration: optional({ interval_count: positive.pipe(z.number().max(1000)) }).extend({ interval }),
  end_date: timestampOrNow,
  metadata,
  proration_behavior: prorationBehavior,
  start_date: timestampOrNow,
  trial: flag,
  trial_end: timestampOrNow,
}).extend({ items: listOf(optional({ metadata, quantity: count }).extend({ price: text }), 20) });

const update = optional({
  default_settings: optional({
    automatic_tax: toggle,
    billing_cycle_anchor: anchoring,
    default_payment_method: clearableText,
    description: clearableText,
  }),
  end_behavior: z.enum(["cancel", "release"]),
  metadata,
  phases: listOf(phase),
  proration_behavior: prorationBehavior,
});

function updateSchedule(world: World, params: z.output<typeof update>, id: string): ScheduleRow {
  const schedule = world.db.schedules.get(id);
  const subscription = managedSubscription(world, schedule);
  const { automatic_tax, ...defaults } = params.default_settings ?? {};
  ownedMethod(world, schedule.customer, defaults.default_payment_method, "default_settings[default_payment_method]");
  Object.assign(
    schedule.default_settings,
    defaults,
    automatic_tax && { automatic_tax: taxSetting(world, subscription, automatic_tax.enabled) },
  );
  patch(schedule, { end_behavior: params.end_behavior, metadata: params.metadata });
  if (params.phases) restatePhases(world, schedule, params.phases);
  followSchedule(world, schedule, params.proration_behavior ?? "create_prorations");
  return schedule;
}

export const scheduleRoutes: Route[] = [
  route(
    "POST /v1/subscription_schedules",
    z.looseObject({ from_subscription: text.optional() }),
    (world, { from_subscription, ...rest }) => {
      if (!from_subscription)
        throw notImitated("a schedule that is not made with from_subscription", "from_subscription");
      const [other] = Object.keys(rest);
      if (other)
        throw invalid(
          `You cannot set ${other} together with from_subscription. Create the schedule, then update it.`,
          other,
        );
      return scheduleFromSubscription(world, world.db.subscriptions.get(from_subscription, "from_subscription"));
    },
  ),
  route(
    "GET /v1/subscription_schedules",
    optional({ ...datedPaging, customer: text }),
    (world, { customer, ...page }) =>
      listTable(world, world.db.schedules, page, { customer }, (row) => Boolean(customer || !row.test_clock)),
  ),
  retrieve("/v1/subscription_schedules", "schedules"),
  route("POST /v1/subscription_schedules/:id", update, updateSchedule),
  route(
    "POST /v1/subscription_schedules/:id/release",
    optional({ preserve_cancel_date: flag }),
    (world, params, id) => {
      const schedule = world.db.schedules.get(id);
      releaseSchedule(world, schedule, params.preserve_cancel_date);
      return schedule;
    },
  ),
  // Unlike cancelling a subscription, cancelling its schedule prorates and invoices by default.
  route(
    "POST /v1/subscription_schedules/:id/cancel",
    optional({ invoice_now: flag, prorate: flag }),
    (world, params, id) => {
      const schedule = world.db.schedules.get(id);
      cancelNow(world, managedSubscription(world, schedule), { invoice_now: true, prorate: true, ...params });
      return schedule;
    },
  ),
];
