import type { z } from "zod";
import { withData } from "../events/emit";
import type { EventRow } from "../state/rows";
import type { World } from "../state/world";
import { EVENT_RETENTION } from "../time/clock";
import { invalid, noSuch } from "../wire/errors";
import { datedPaging, listTable } from "../wire/paging";
import { flag, listOf, none, optional, text } from "../wire/params";
import { passes, type Route, retrieve, route } from "./route";

const eventFilters = optional({ ...datedPaging, delivery_success: flag, type: text, types: listOf(text, 20) });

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

export const eventRoutes: Route[] = [
  route("GET /v1/events", eventFilters, listEvents),
  route("GET /v1/events/:id", none, (world, _, id) => {
    const event = world.db.events.get(id);
    return isRetained(world, event) ? withData(world, event) : noSuch("event", id);
  }),

  retrieve("/v2/core/events", "thinEvents"),
];
