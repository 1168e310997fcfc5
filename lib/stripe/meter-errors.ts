import { call, sdk } from "./client";
import { INSTALLATION_TAG } from "./customers";

export type MeterError = { identifier: string; code: string };

export const METER_ERROR_TYPES = ["v1.billing.meter.error_report_triggered", "v1.billing.meter.no_meter_found"];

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
