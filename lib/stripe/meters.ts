import { toSeconds } from "../calendar";
import { isAppError } from "../errors";
import { call, listAll, sdk, withNextKeyAfter500 } from "./client";
import { INSTALLATION_TAG } from "./customers";

export type MeterEvent = { identifier: string; eventName: string; customerId: string; value: number; at: Date };
export type MeterError = { identifier: string; code: string };

export const METER_ERROR_TYPES = ["v1.billing.meter.error_report_triggered", "v1.billing.meter.no_meter_found"];

export function eventNameOf(installation: string, meter: string): string {
  return `tollgate_${installation.slice(0, 8)}_${meter}`;
}

export async function findMeter(eventName: string): Promise<string | null> {
  const meters = await listAll((api, page) => api.billing.meters.list({ status: "active", ...page }));
  return meters.find((meter) => meter.event_name === eventName)?.id ?? null;
}

export async function createMeter(eventName: string, name: string, idempotencyKey: string): Promise<string> {
  const params = { event_name: eventName, display_name: name, default_aggregation: { formula: "sum" } } as const;
  return (await call((api) => api.billing.meters.create(params, { idempotencyKey }))).id;
}

/** Stripe counts an identifier once, and refuses it the second time, which means that it has arrived. */
export async function sendMeterEvent(
  { identifier, eventName, customerId, value, at }: MeterEvent,
  key: string,
): Promise<void> {
  const payload = { stripe_customer_id: customerId, value: String(value) };
  const params = { event_name: eventName, identifier, payload, timestamp: toSeconds(at) };
  try {
    await withNextKeyAfter500(key, (api, idempotencyKey) => api.billing.meterEvents.create(params, { idempotencyKey }));
  } catch (error) {
    if (!isAppError(error, "stripe_refused") || !/already exists/i.test(String(error.details?.reason))) throw error;
  }
}

/** A thin event has no data until it is fetched, and then names only samples of what went wrong. */
export async function readMeterErrors(eventId: string): Promise<MeterError[]> {
  const event = await call(() => sdk().v2.core.events.retrieve(eventId));
  if (event.type !== "v1.billing.meter.error_report_triggered" && event.type !== "v1.billing.meter.no_meter_found")
    return [];
  return event.data.reason.error_types.flatMap(({ code, sample_errors: samples }) =>
    samples.map(({ request }) => ({ code, identifier: request.identifier.replace(/:.*/, "") })),
  );
}

/** Thin events go to a destination of their own, with a secret of its own. */
export async function findErrorDestination(
  installation: string,
  url: string,
): Promise<{ id: string; upToDate: boolean } | null> {
  const all = await call(() =>
    sdk()
      .v2.core.eventDestinations.list({ include: ["webhook_endpoint.url"] })
      .autoPagingToArray({ limit: 100 }),
  );
  const ours = all.find(
    ({ metadata, event_payload }) => event_payload === "thin" && metadata?.[INSTALLATION_TAG] === installation,
  );
  return ours ? { id: ours.id, upToDate: ours.webhook_endpoint?.url === url } : null;
}

export async function createErrorDestination(
  installation: string,
  url: string,
  idempotencyKey: string,
): Promise<string | null> {
  const created = await call(() =>
    sdk().v2.core.eventDestinations.create(
      {
        name: "Tollgate meter errors",
        type: "webhook_endpoint",
        event_payload: "thin",
        enabled_events: METER_ERROR_TYPES,
        webhook_endpoint: { url },
        metadata: { [INSTALLATION_TAG]: installation },
        include: ["webhook_endpoint.signing_secret"],
      },
      { idempotencyKey },
    ),
  );
  return created.webhook_endpoint?.signing_secret ?? null;
}

export async function updateErrorDestination(id: string, url: string, idempotencyKey: string): Promise<void> {
  await call(() => sdk().v2.core.eventDestinations.update(id, { webhook_endpoint: { url } }, { idempotencyKey }));
}
