import type Stripe from "stripe";
import { emit } from "../events/emit";
import type { CustomerRow } from "../state/rows";
import { nowFor, type World } from "../state/world";
import { invalid } from "../wire/errors";
import { newId, nulls, randomToken, type Wire } from "../wire/shapes";

export function insertCustomer(world: World, test_clock: string | null): CustomerRow {
  return world.db.customers.insert({
    id: `cus_${randomToken(14)}`,
    object: "customer",
    ...nulls(
      "address",
      "currency",
      "customer_account",
      "default_source",
      "description",
      "discount",
      "email",
      "name",
      "phone",
      "shipping",
    ),
    balance: 0,
    created: nowFor(world, { test_clock }),
    delinquent: false,
    invoice_prefix: randomToken(8).toUpperCase(),
    invoice_settings: nulls("custom_fields", "default_payment_method", "footer", "rendering_options"),
    livemode: false,
    metadata: {},
    next_invoice_sequence: 1,
    preferred_locales: [],
    tax_exempt: "none",
    test_clock,
    hidden: { deleted: false },
  });
}

export function wholeAddress(parts: Partial<Stripe.Address> = {}): Stripe.Address {
  return { ...nulls("city", "country", "line1", "line2", "postal_code", "state"), ...parts };
}

export function addTaxId(world: World, customer: CustomerRow, type: string, value: string): Wire<Stripe.TaxId> {
  const pattern = type === "eu_vat" ? /^[A-Z]{2}[0-9A-Z]{8,12}$/ : /^[0-9A-Z][0-9A-Z ./-]{4,24}$/i;
  if (!pattern.test(value)) throw invalid(`Invalid value for ${type}.`, "value", "tax_id_invalid");
  const taxId = world.db.taxIds.insert({
    id: newId("txi"),
    object: "tax_id",
    country: (type === "eu_vat" ? value : type).slice(0, 2).toUpperCase(),
    created: nowFor(world, customer),
    customer: customer.id,
    customer_account: null,
    livemode: false,
    owner: { customer: customer.id, customer_account: null, type: "customer" },
    type,
    value,
    verification: { status: "unavailable", verified_address: null, verified_name: null },
  });
  emit(world, "customer.tax_id.created", taxId);
  return taxId;
}
