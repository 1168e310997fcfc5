import { z } from "zod";
import { attachMethod, createCard, detachMethod, methodOrToken } from "../payments/methods";
import { TEST_CARDS } from "../payments/test-cards";
import { liveCustomer, type World } from "../state/world";
import { noSuch } from "../wire/errors";
import { listTable, paging } from "../wire/paging";
import { none, optional, text } from "../wire/params";
import { passes, type Route, route } from "./route";

const methodFilters = optional({ ...paging, type: text });

function listMethods(world: World, { type, ...page }: z.output<typeof methodFilters>, customer: string): object {
  return listTable(
    world,
    world.db.paymentMethods,
    page,
    { customer: liveCustomer(world, customer, "customer").id },
    (row) => passes(type, row.type),
  );
}

export const paymentMethodRoutes: Route[] = [
  route(
    "POST /v1/payment_methods",
    z.strictObject({ type: z.literal("card"), card: z.strictObject({ token: text }) }),
    (world, { card: { token } }) => {
      const card = TEST_CARDS.find(({ tokens }) => tokens.includes(token.replace(/^tok_/, "pm_card_")));
      if (!card) throw noSuch("token", token, "card[token]");
      return createCard(world, card);
    },
  ),
  route("GET /v1/payment_methods", methodFilters.extend({ customer: text }), (world, params) =>
    listMethods(world, params, params.customer),
  ),
  route("GET /v1/customers/:id/payment_methods", methodFilters, listMethods),
  route("GET /v1/payment_methods/:id", none, (world, _, id) => methodOrToken(world, id)),
  route("POST /v1/payment_methods/:id/attach", z.strictObject({ customer: text }), (world, { customer }, id) =>
    attachMethod(world, methodOrToken(world, id), liveCustomer(world, customer, "customer")),
  ),
  route("POST /v1/payment_methods/:id/detach", none, (world, _, id) =>
    detachMethod(world, world.db.paymentMethods.get(id)),
  ),
];
