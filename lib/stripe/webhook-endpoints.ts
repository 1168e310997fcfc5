import Stripe from "stripe";
import { call } from "./client";
import { INSTALLATION_TAG } from "./customers";
import { EVENT_TYPES } from "./events";
import { listAll } from "./lists";

export type StripeEndpoint = { id: string; upToDate: boolean };

export async function findEndpoint(installation: string, url: string): Promise<StripeEndpoint | null> {
  const all = await listAll((api, page) => api.webhookEndpoints.list(page));
  const ours =
    all.find(({ metadata }) => metadata[INSTALLATION_TAG] === installation) ?? all.find((other) => other.url === url);
  if (!ours) return null;
  const complete = EVENT_TYPES.every((type) => ours.enabled_events.some((on) => on === type || on === "*"));
  return { id: ours.id, upToDate: complete && ours.url === url && ours.status === "enabled" };
}

/** Returns the signing secret, which Stripe shows this once. */
export async function createEndpoint(
  installation: string,
  url: string,
  idempotencyKey: string,
): Promise<string | null> {
  const params: Stripe.WebhookEndpointCreateParams = {
    url,
    enabled_events: EVENT_TYPES,
    api_version: Stripe.API_VERSION,
    description: "Tollgate",
    metadata: { [INSTALLATION_TAG]: installation },
  };
  return (await call((api) => api.webhookEndpoints.create(params, { idempotencyKey }))).secret ?? null;
}

export async function updateEndpoint(id: string, url: string, idempotencyKey: string): Promise<void> {
  const params = { url, enabled_events: EVENT_TYPES, disabled: false };
  await call((api) => api.webhookEndpoints.update(id, params, { idempotencyKey }));
}
