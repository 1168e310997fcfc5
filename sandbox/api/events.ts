import { z } from "zod";
import { withData } from "../events/emit";
import type { DestinationRow, EventRow } from "../state/rows";
import type { World } from "../state/world";
import { EVENT_RETENTION } from "../time/clock";
import { invalid, noSuch } from "../wire/errors";
import { datedPaging, listTable, paging } from "../wire/paging";
import {
  clearableText,
  flag,
  listOf,
  mergeMetadata,
  metadata,
  none,
  optional,
  patch,
  text,
  webUrl,
} from "../wire/params";
import { newId, randomToken } from "../wire/shapes";
import { passes, type Route, removeRow, retrieve, route } from "./route";

const eventTypes = listOf(z.string().regex(/^(\*|[a-z0-9_]+(\.[a-z0-9_]+)+)$/, "must be an event type"), 300);
const endpoint = optional({ description: clearableText, enabled_events: eventTypes, metadata, url: webUrl });

const isRetained = (world: World, event: EventRow): boolean => event.created >= world.now - EVENT_RETENTION;

function listEvents(world: World, { type, types, delivery_success, ...page }: z.output<typeof eventFilters>): object {
  if (type && types) throw invalid("Give only one of type and types.", "types");
  const hasType = (actual: string): boolean =>
    type?.endsWith("*") ? actual.startsWith(type.slice(0, -1)) : (types?.includes(actual) ?? passes(type, actual));
  const list = listTable(
    world,
    world.db.events,
    page,
    {},
    (row) => isRetained(world, row) && hasType(row.type) && passes(delivery_success, row.pending_webhooks === 0),
  );
  return { ...list, data: list.data.map((row) => withData(world, row)) };
}

const eventFilters = optional({ ...datedPaging, delivery_success: flag, type: text, types: listOf(text, 20) });

const include = listOf(z.enum(["webhook_endpoint.signing_secret", "webhook_endpoint.url"]));
const destination = optional({
  description: z.string(),
  enabled_events: eventTypes,
  include,
  metadata,
  name: text,
  webhook_endpoint: z.strictObject({ url: webUrl }),
});
const newDestination = destination.required({ enabled_events: true, name: true, webhook_endpoint: true }).extend({
  event_payload: z.literal("thin", "the sandbox sends snapshot events only to /v1/webhook_endpoints"),
  events_from: listOf(z.enum(["self", "@self"])).optional(),
  type: z.literal("webhook_endpoint"),
});

/** The address is shown only on request, and the secret only on request at creation. */
function showDestination(row: DestinationRow, wanted: string[] = [], isNew = false): DestinationRow {
  const url = wanted.includes("webhook_endpoint.url") ? row.hidden.url : undefined;
  const signing_secret = isNew && wanted.includes("webhook_endpoint.signing_secret") ? row.hidden.secret : undefined;
  return { ...row, webhook_endpoint: { url, signing_secret } };
}

function createDestination(
  world: World,
  { include, webhook_endpoint, ...params }: z.output<typeof newDestination>,
): DestinationRow {
  const created = new Date(world.now * 1000).toISOString();
  const row = world.db.destinations.insert({
    id: newId("ed_test"),
    object: "v2.core.event_destination",
    description: "",
    ...params,
    created,
    livemode: false,
    metadata: mergeMetadata(null, params.metadata),
    status: "enabled",
    updated: created,
    hidden: { secret: newSecret(), url: webhook_endpoint.url },
  });
  return showDestination(row, include, true);
}

function newSecret(): string {
  return `whsec_${randomToken(32)}`;
}

export const eventRoutes: Route[] = [
  route("GET /v1/events", eventFilters, listEvents),
  route("GET /v1/events/:id", none, (world, _, id) => {
    const event = world.db.events.get(id);
    return isRetained(world, event) ? withData(world, event) : noSuch("event", id);
  }),

  route(
    "POST /v1/webhook_endpoints",
    endpoint.required({ enabled_events: true, url: true }).extend({ api_version: text.optional() }),
    (world, params) => {
      const row = world.db.endpoints.insert({
        id: newId("we"),
        object: "webhook_endpoint",
        api_version: null,
        application: null,
        description: null,
        ...params,
        created: world.now,
        livemode: false,
        metadata: mergeMetadata(null, params.metadata),
        status: "enabled",
        hidden: { secret: newSecret() },
      });
      return { ...row, secret: row.hidden.secret };
    },
  ),
  route("GET /v1/webhook_endpoints", optional(paging), (world, page) => listTable(world, world.db.endpoints, page)),
  retrieve("/v1/webhook_endpoints", "endpoints"),
  route(
    "POST /v1/webhook_endpoints/:id",
    endpoint.extend({ disabled: flag.optional() }),
    (world, { disabled, ...params }, id) =>
      patch(world.db.endpoints.get(id), {
        ...params,
        status: disabled === undefined ? undefined : disabled ? "disabled" : "enabled",
      }),
  ),
  route("DELETE /v1/webhook_endpoints/:id", none, (world, _, id) => removeRow(world.db.endpoints, id)),

  retrieve("/v2/core/events", "thinEvents"),
  route("POST /v2/core/event_destinations", newDestination, createDestination),
  route(
    "GET /v2/core/event_destinations",
    optional({ include, limit: paging.limit, page: text }),
    (world, { include, limit = 20, page }) => {
      const { data, has_more, url } = listTable(world, world.db.destinations, { limit, starting_after: page });
      const query = [
        `limit=${limit}`,
        `page=${data.at(-1)?.id}`,
        ...(include ?? []).map((field) => `include[]=${field}`),
      ];
      return {
        data: data.map((row) => showDestination(row, include)),
        next_page_url: has_more ? `${url}?${query.join("&")}` : null,
        previous_page_url: null,
      };
    },
  ),
  route("GET /v2/core/event_destinations/:id", optional({ include }), (world, params, id) =>
    showDestination(world.db.destinations.get(id), params.include),
  ),
  route("POST /v2/core/event_destinations/:id", destination, (world, { include, webhook_endpoint, ...params }, id) => {
    const row = patch(world.db.destinations.get(id), { ...params, updated: new Date(world.now * 1000).toISOString() });
    Object.assign(row.hidden, webhook_endpoint);
    return showDestination(row, include);
  }),
  route("POST /v2/core/event_destinations/:id/disable", none, (world, _, id) =>
    patch(world.db.destinations.get(id), { status: "disabled" }),
  ),
  route("POST /v2/core/event_destinations/:id/enable", none, (world, _, id) =>
    patch(world.db.destinations.get(id), { status: "enabled" }),
  ),
  route("DELETE /v2/core/event_destinations/:id", none, (world, _, id) => removeRow(world.db.destinations, id)),
];
