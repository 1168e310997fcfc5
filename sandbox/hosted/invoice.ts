import { attemptPayment, noPaymentMethod } from "../invoices/collection";
import { requireStatus } from "../invoices/lifecycle";
import type { Outcome } from "../payments/charges";
import { createCard, methodToCharge } from "../payments/methods";
import { cardByNumber } from "../payments/test-cards";
import type { World } from "../state/world";
import { AuthenticationNeeded, type CardEntry } from "./card-entry";

/** Pays with the card on file unless another is given. That one pays this invoice only, and is not saved. */
export function payHostedInvoice(world: World, id: string, { card, authenticate }: Partial<CardEntry>): Outcome {
  const invoice = world.db.invoices.get(id);
  requireStatus(invoice, "paid", "open", "uncollectible");
  const method = card ? createCard(world, cardByNumber(card)) : methodToCharge(world, invoice);
  if (!method) throw noPaymentMethod();
  if (method.hidden.authentication && authenticate === undefined) throw new AuthenticationNeeded();
  return attemptPayment(world, invoice, { method, authenticated: authenticate });
}
