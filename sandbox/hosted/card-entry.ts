import { attemptPayment, noPaymentMethod } from "../invoices/collection";
import { requireStatus } from "../invoices/lifecycle";
import type { Outcome } from "../payments/charges";
import { createCard, methodToCharge } from "../payments/methods";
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

/** Pays with the card on file unless another is given. That one pays this invoice only, and is not saved. */
export function payHostedInvoice(world: World, id: string, { card, authenticate }: Partial<CardEntry>): Outcome {
  const invoice = world.db.invoices.get(id);
  requireStatus(invoice, "paid", "open", "uncollectible");
  const method = card ? createCard(world, cardByNumber(card)) : methodToCharge(world, invoice);
  if (!method) throw noPaymentMethod();
  if (method.hidden.authentication && authenticate === undefined) throw new AuthenticationNeeded();
  return attemptPayment(world, invoice, { method, authenticated: authenticate });
}
