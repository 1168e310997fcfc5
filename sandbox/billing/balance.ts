import type Stripe from "stripe";
import type { CustomerRow } from "../state/rows";
import { nowFor, type World } from "../state/world";
import { invalid } from "../wire/errors";
import { newId, nulls, type Wire } from "../wire/shapes";

type Transaction = Wire<Stripe.CustomerBalanceTransaction>;

/** A negative balance is credit. */
export function moveBalance(
  world: World,
  customer: CustomerRow,
  fields: Pick<Transaction, "amount" | "type" | "currency"> & Partial<Transaction>,
): Transaction {
  adoptCurrency(world, customer, fields.currency);
  customer.balance += fields.amount;
  return world.db.balanceTransactions.insert({
    id: newId("cbtxn"),
    object: "customer_balance_transaction",
    ...nulls("checkout_session", "credit_note", "customer_account", "description", "invoice"),
    created: nowFor(world, customer),
    customer: customer.id,
    ending_balance: customer.balance,
    livemode: false,
    metadata: {},
    ...fields,
  });
}

/** A customer is billed in one currency at a time. */
export function adoptCurrency(world: World, customer: CustomerRow, currency: string): void {
  if (customer.currency && customer.currency !== currency) {
    const isBilled = world.db.subscriptions
      .where({ customer: customer.id })
      .some((row) => row.ended_at === null && row.currency !== currency);
    if (isBilled || customer.balance !== 0) {
      throw invalid(
        `You cannot combine currencies on a single customer. This customer is billed in ${customer.currency}.`,
        "currency",
      );
    }
  }
  customer.currency = currency;
}
