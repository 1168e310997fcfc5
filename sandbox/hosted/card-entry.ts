import { createCard } from "../payments/methods";
import { authenticationFailed, cardByNumber } from "../payments/test-cards";
import type { PaymentMethodRow } from "../state/rows";
import type { World } from "../state/world";

/** `authenticate` is the result of the 3-D Secure step, absent until the customer has taken it. */
export type CardEntry = { card: string; authenticate?: boolean };

/** Rolls the attempt back, to be made again with the customer's answer. */
export class AuthenticationNeeded extends Error {}

export function enterCard(world: World, { card, authenticate }: CardEntry): PaymentMethodRow {
  const method = createCard(world, cardByNumber(card));
  if (!method.hidden.authentication) return method;
  if (authenticate === undefined) throw new AuthenticationNeeded();
  if (!authenticate) throw authenticationFailed();
  if (method.hidden.authentication === "until_set_up") method.hidden.authentication = undefined;
  return method;
}
