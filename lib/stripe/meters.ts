import { toSeconds } from "../calendar";
import { isAppError } from "../errors";
import { call, withNextKeyAfter500 } from "./client";
import { listAll } from "./lists";

export type MeterEvent = { identifier: string; eventName: string; customerId: string; value: number; at: Date };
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
