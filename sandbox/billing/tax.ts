import type Stripe from "stripe";
import type { CustomerRow, Line } from "../state/rows";
import { type ApiError, invalid } from "../wire/errors";
import type { Wire } from "../wire/shapes";
import { share } from "./money";

/** Percent by country. Stripe Tax goes by registrations and product codes; this table only has to be predictable. */
export const TAX_RATES: Record<string, number> = { AU: 10, CA: 5, DE: 19, FR: 20, GB: 20, JP: 10, NL: 21, US: 8 };

const REVERSE_CHARGE = new Set(["DE", "FR", "GB", "NL"]);

export type LineTax = NonNullable<Line["taxes"]>[number];

export function taxCountry(customer: CustomerRow): string | null {
  return customer.address?.country?.toUpperCase() || null;
}

export function missingTaxLocation(): ApiError {
  const message =
    "The customer's location is not recognized. Set an address on the customer to calculate tax automatically.";
  return invalid(message, undefined, "customer_tax_location_invalid");
}

export function taxLocation(customer: CustomerRow): Wire<Stripe.Customer.Tax> {
  const country = taxCountry(customer);
  return {
    automatic_tax: country ? (TAX_RATES[country] ? "supported" : "not_collecting") : "unrecognized_location",
    ip_address: null,
    location: country ? { country, source: "billing_address", state: customer.address?.state ?? null } : null,
    provider: "stripe",
  };
}

export function taxOn(amount: number, inclusive: boolean, customer: CustomerRow, hasTaxId: boolean): LineTax {
  const country = taxCountry(customer) ?? "";
  const reason = taxability(country, customer, hasTaxId);
  const rate = reason === "standard_rated" ? (TAX_RATES[country] ?? 0) : 0;
  const tax = share(amount, rate, inclusive ? 100 + rate : 100);
  return {
    amount: tax,
    tax_behavior: inclusive ? "inclusive" : "exclusive",
    tax_rate_details: { tax_rate: `txr_sandbox_${country}` },
    taxability_reason: reason,
    taxable_amount: rate === 0 ? 0 : amount - (inclusive ? tax : 0),
    type: "tax_rate_details",
  };
}

function taxability(country: string, customer: CustomerRow, hasTaxId: boolean): LineTax["taxability_reason"] {
  if (!TAX_RATES[country]) return "not_collecting";
  if (customer.tax_exempt === "exempt") return "customer_exempt";
  if (customer.tax_exempt === "reverse" || (hasTaxId && REVERSE_CHARGE.has(country))) return "reverse_charge";
  return "standard_rated";
}
