import type Stripe from "stripe";
import { z } from "zod";
import { meterNamed, recordMeterEvent, usageIn } from "../billing/usage";
import { emit } from "../events/emit";
import type { Period } from "../state/rows";
import { liveCustomer, type World } from "../state/world";
import { DAY, HOUR, MINUTE } from "../time/calendar";
import { invalid } from "../wire/errors";
import { listRows, listTable, paging } from "../wire/paging";
import { none, optional, text, timestamp } from "../wire/params";
import { isRecord, newId, type Wire } from "../wire/shapes";
import { passes, type Route, retrieve, route } from "./route";

type Meter = Wire<Stripe.Billing.Meter>;

const MAX_WINDOWS = 2000;

const newMeter = optional({
  customer_mapping: z.strictObject({ event_payload_key: text, type: z.literal("by_id") }),
  value_settings: z.strictObject({ event_payload_key: text }),
}).extend({
  default_aggregation: z.strictObject({ formula: z.enum(["count", "last", "sum"]) }),
  display_name: text,
  event_name: z.string().min(1).max(100),
});

function requireFreeName(world: World, event_name: string): void {
  if (meterNamed(world, event_name)?.status === "active")
    throw invalid(`An active meter already exists for the event name ${event_name}.`, "event_name");
}

function createMeter(world: World, params: z.output<typeof newMeter>): Meter {
  requireFreeName(world, params.event_name);
  const meter = world.db.meters.insert({
    id: newId("mtr_test"),
    object: "billing.meter",
    created: world.now,
    customer_mapping: { event_payload_key: "stripe_customer_id", type: "by_id" },
    event_time_window: null,
    livemode: false,
    status: "active",
    status_transitions: { deactivated_at: null },
    updated: world.now,
    value_settings: { event_payload_key: "value" },
    ...params,
  });
  emit(world, "billing.meter.created", meter);
  return meter;
}

function changeMeter(
  world: World,
  id: string,
  change: Partial<Meter>,
  event: "updated" | "deactivated" | "reactivated",
): Meter {
  const meter = Object.assign(world.db.meters.get(id), change, { updated: world.now });
  emit(world, `billing.meter.${event}`, meter);
  return meter;
}

const summaryRange = optional({ ...paging, value_grouping_window: z.enum(["day", "hour"]) }).extend({
  customer: text,
  end_time: timestamp,
  start_time: timestamp,
});

function summarize(world: World, params: z.output<typeof summaryRange>, meter: string): object {
  const { customer, start_time, end_time, value_grouping_window: grouping } = params;
  const step = grouping && { day: DAY, hour: HOUR }[grouping];
  world.db.meters.get(meter);
  liveCustomer(world, customer, "customer");
  for (const [param, time] of Object.entries({ start_time, end_time })) {
    if (time % (step ?? MINUTE) !== 0) throw invalid(`${param} must fall on a whole ${grouping ?? "minute"}.`, param);
  }
  const length = step ?? end_time - start_time;
  const count = (end_time - start_time) / length;
  if (end_time <= start_time || count > MAX_WINDOWS)
    throw invalid(`end_time must follow start_time, by at most ${MAX_WINDOWS} windows.`, "end_time");
  const windows = Array.from({ length: count }, (_, index): Period & { id: string } => {
    const end = end_time - index * length;
    return { id: `mtrusg_test_${end}`, start: end - length, end };
  });
  const list = listRows(world, windows, params);
  const data = list.data.map(
    (window): Wire<Stripe.Billing.MeterEventSummary> => ({
      id: window.id,
      object: "billing.meter_event_summary",
      aggregated_value: usageIn(world, meter, customer, window),
      end_time: window.end,
      livemode: false,
      meter,
      start_time: window.start,
    }),
  );
  return { ...list, data };
}

const meterEvent = optional({ identifier: z.string().min(1).max(100), timestamp }).extend({
  event_name: text,
  payload: z.record(z.string(), z.string()),
});

export const meterRoutes: Route[] = [
  route("POST /v1/billing/meters", newMeter, createMeter),
  route(
    "GET /v1/billing/meters",
    optional({ ...paging, status: z.enum(["active", "inactive"]) }),
    (world, { status, ...page }) => listTable(world, world.db.meters, page, {}, (row) => passes(status, row.status)),
  ),
  retrieve("/v1/billing/meters", "meters"),
  route("POST /v1/billing/meters/:id", optional({ display_name: text }), (world, params, id) =>
    changeMeter(world, id, params, "updated"),
  ),
  route("POST /v1/billing/meters/:id/deactivate", none, (world, _, id) =>
    changeMeter(world, id, { status: "inactive", status_transitions: { deactivated_at: world.now } }, "deactivated"),
  ),
  route("POST /v1/billing/meters/:id/reactivate", none, (world, _, id) => {
    requireFreeName(world, world.db.meters.get(id).event_name);
    return changeMeter(world, id, { status: "active", status_transitions: { deactivated_at: null } }, "reactivated");
  }),
  route("GET /v1/billing/meters/:id/event_summaries", summaryRange, summarize),
  {
    ...route("POST /v1/billing/meter_events", meterEvent, recordMeterEvent),
    lock(world, { event_name, payload }) {
      const meter = meterNamed(world, String(event_name));
      return meter && isRecord(payload)
        ? `${meter.id}:${payload[meter.customer_mapping.event_payload_key]}`
        : undefined;
    },
  },
];
