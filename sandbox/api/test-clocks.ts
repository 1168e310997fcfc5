import { z } from "zod";
import { recurrenceOf } from "../billing/pricing";
import { emit } from "../events/emit";
import type { World } from "../state/world";
import { addIntervals, DAY } from "../time/calendar";
import { invalid } from "../wire/errors";
import { listTable, paging } from "../wire/paging";
import { none, optional, text, timestamp } from "../wire/params";
import { newId } from "../wire/shapes";
import { deleteCustomer } from "./customers";
import { type Route, removeRow, retrieve, route } from "./route";

/** A clock moves at most two of its shortest subscription's intervals at a time, or two years if it has none. */
function furthestFrom(world: World, test_clock: string, time: number): number {
  const subscriptions = world.db.customers
    .where({ test_clock })
    .flatMap(({ id }) => world.db.subscriptions.where({ customer: id }));
  const recurrences = subscriptions
    .filter(({ ended_at }) => ended_at === null)
    .map(({ items }) => recurrenceOf(world, items));
  return Math.min(
    ...[{ interval: "year", interval_count: 1 }, ...recurrences].map((recurrence) => addIntervals(time, recurrence, 2)),
  );
}

export const testClockRoutes: Route[] = [
  route(
    "POST /v1/test_helpers/test_clocks",
    optional({ name: text }).extend({ frozen_time: timestamp }),
    (world, { frozen_time, name = null }) => {
      const clock = world.db.testClocks.insert({
        id: newId("clock"),
        object: "test_helpers.test_clock",
        created: world.now,
        deletes_after: world.now + 30 * DAY,
        frozen_time,
        livemode: false,
        name,
        status: "ready",
        status_details: {},
      });
      emit(world, "test_helpers.test_clock.created", clock);
      return clock;
    },
  ),
  route("GET /v1/test_helpers/test_clocks", optional(paging), (world, page) =>
    listTable(world, world.db.testClocks, page),
  ),
  retrieve("/v1/test_helpers/test_clocks", "testClocks"),
  // The reply says `advancing`, as Stripe's does. The agenda makes the clock ready before the next request.
  route(
    "POST /v1/test_helpers/test_clocks/:id/advance",
    z.strictObject({ frozen_time: timestamp }),
    (world, { frozen_time }, id) => {
      const clock = world.db.testClocks.get(id);
      const furthest = furthestFrom(world, id, clock.frozen_time);
      if (frozen_time <= clock.frozen_time || frozen_time > furthest) {
        throw invalid(
          `The clock can be moved to a time after ${clock.frozen_time} and up to ${furthest}.`,
          "frozen_time",
        );
      }
      clock.status = "advancing";
      clock.status_details = { advancing: { target_frozen_time: frozen_time } };
      emit(world, "test_helpers.test_clock.advancing", clock);
      return clock;
    },
  ),
  route("DELETE /v1/test_helpers/test_clocks/:id", none, (world, _, id) => {
    emit(world, "test_helpers.test_clock.deleted", world.db.testClocks.get(id));
    for (const customer of world.db.customers.where({ test_clock: id }))
      if (!customer.hidden.deleted) deleteCustomer(world, customer);
    return removeRow(world.db.testClocks, id);
  }),
];
