import { wholeAddress } from "../billing/customers";
import { emit } from "../events/emit";
import type { CustomerRow, InvoiceRow, PaymentMethodRow, SubscriptionRow } from "../state/rows";
import type { World } from "../state/world";
import { invalid } from "../wire/errors";
import { newId, nulls } from "../wire/shapes";
import { declineError, TEST_CARDS, type TestCard } from "./test-cards";

function insertMethod(
  world: World,
  fields: Pick<PaymentMethodRow, "type" | "card" | "us_bank_account" | "hidden">,
): PaymentMethodRow {
  return world.db.paymentMethods.insert({
    id: newId("pm"),
    object: "payment_method",
    allow_redisplay: "unspecified",
    billing_details: { address: wholeAddress(), ...nulls("email", "name", "phone", "tax_id") },
    created: world.now,
    customer: null,
    customer_account: null,
    livemode: false,
    metadata: {},
    ...fields,
  });
}

export function createCard(world: World, { number, brand, behavior }: TestCard): PaymentMethodRow {
  const today = new Date(world.now * 1000);
  return insertMethod(world, {
    type: "card",
    card: {
      brand,
      checks: { address_line1_check: null, address_postal_code_check: null, cvc_check: "pass" },
      country: "US",
      display_brand: brand,
      exp_month: today.getUTCMonth() + 1,
      exp_year: today.getUTCFullYear() + 3,
      fingerprint: `sandbox${number.slice(-9)}`,
      funding: "credit",
      generated_from: null,
      last4: number.slice(-4),
      networks: { available: [brand], preferred: null },
      regulated_status: "unregulated",
      three_d_secure_usage: { supported: true },
      wallet: null,
    },
    hidden: { ...behavior },
  });
}

export function createBankAccount(world: World, bank: "succeeds" | "fails"): PaymentMethodRow {
  return insertMethod(world, {
    type: "us_bank_account",
    us_bank_account: {
      ...nulls("financial_connections_account", "fingerprint", "networks", "status_details"),
      account_holder_type: "company",
      account_type: "checking",
      bank_name: "Sandbox Bank",
      last4: bank === "succeeds" ? "6789" : "2227",
      routing_number: "110000000",
    },
    hidden: { bank },
  });
}

/** Each use of a `pm_card_*` token makes a new payment method with an id of its own. */
export function methodOrToken(world: World, id: string, param?: string): PaymentMethodRow {
  const card = TEST_CARDS.find(({ tokens }) => tokens.includes(id));
  return card ? createCard(world, card) : world.db.paymentMethods.get(id, param);
}

export function attachMethod(world: World, method: PaymentMethodRow, customer: CustomerRow): PaymentMethodRow {
  if (method.customer === customer.id) return method;
  if (method.customer || method.hidden.detached)
    throw invalid("This payment method has already been attached to a customer.");
  if (method.hidden.decline && !method.hidden.saves) throw declineError(method.hidden.decline);
  method.customer = customer.id;
  emit(world, "payment_method.attached", method);
  return method;
}

export function detachMethod(world: World, method: PaymentMethodRow): PaymentMethodRow {
  const { customer } = method;
  if (!customer) throw invalid("This payment method is not attached to a customer, so it cannot be detached.");
  for (const holder of [world.db.customers.get(customer).invoice_settings, ...overridesOf(world, customer)]) {
    if (holder.default_payment_method === method.id) holder.default_payment_method = null;
  }
  method.customer = null;
  method.hidden.detached = true;
  emit(world, "payment_method.detached", method, { customer });
  return method;
}

/** Checks a `default_payment_method` parameter, passing through one that is absent or cleared. */
export function ownedMethod<Id extends string | null | undefined>(
  world: World,
  customer: string,
  id: Id,
  param = "default_payment_method",
): Id {
  if (id && world.db.paymentMethods.find(id)?.customer !== customer) {
    throw invalid(
      `The customer does not have a payment method with the ID ${id}. Attach it first.`,
      param,
      "resource_missing",
    );
  }
  return id;
}

/** Makes the method the customer's default and clears everything that would take precedence over it. */
export function chargeFromNowOn(world: World, customer: CustomerRow, method: PaymentMethodRow): void {
  customer.invoice_settings.default_payment_method = attachMethod(world, method, customer).id;
  for (const holder of overridesOf(world, customer.id)) holder.default_payment_method = null;
}

function overridesOf(world: World, customer: string): { default_payment_method: string | null }[] {
  const { subscriptions, schedules, invoices } = world.db;
  return [
    ...subscriptions.where({ customer }).filter(({ ended_at }) => ended_at === null),
    ...schedules
      .where({ customer })
      .filter(({ status }) => status === "active")
      .flatMap((row) => [row.default_settings, ...row.phases]),
    ...invoices.where({ customer }).filter(({ status }) => status === "draft" || status === "open"),
  ];
}

/** The invoice's method comes first, then the subscription's, then the customer's. */
export function methodToCharge(
  world: World,
  payer: InvoiceRow | SubscriptionRow | CustomerRow,
): PaymentMethodRow | undefined {
  const customer = payer.object === "customer" ? payer : world.db.customers.get(payer.customer);
  const subscription = payer.object === "invoice" ? payer.hidden.subscription : null;
  const id =
    (payer.object === "customer" ? null : payer.default_payment_method) ??
    (subscription ? world.db.subscriptions.get(subscription).default_payment_method : null) ??
    customer.invoice_settings.default_payment_method;
  const method = id ? world.db.paymentMethods.get(id) : undefined;
  return method?.customer === customer.id ? method : undefined;
}

export function describeMethod({ card, us_bank_account: bank }: PaymentMethodRow): string {
  return `${card?.brand.toUpperCase() ?? bank?.bank_name} ending in ${(card ?? bank)?.last4}`;
}
