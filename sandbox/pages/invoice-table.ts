import { html } from "hono/html";
import { formatMoney } from "../billing/money";
import { amountOf } from "../invoices/totals";
import type { InvoiceRow } from "../state/rows";
import type { Markup } from "./layout";

/** An invoice's lines and the adjustments that lead to its amount due, as label and amount. */
export function invoiceRows(invoice: InvoiceRow): [string, number][] {
  const adjustments: [string, number][] = [
    ["Discount", -amountOf(invoice.total_discount_amounts)],
    ...(invoice.total_taxes ?? []).map(({ amount, tax_behavior }): [string, number] => [
      tax_behavior === "inclusive" ? "Tax (included)" : "Tax",
      amount,
    ]),
    ["Customer balance", invoice.amount_due - invoice.total],
  ];
  return [
    ...invoice.lines.map(({ description, amount }): [string, number] => [description ?? "Item", amount]),
    ...adjustments.filter(([, amount]) => amount !== 0),
  ];
}

export function invoiceTable(invoice: InvoiceRow, totalLabel: string): Markup {
  const row = (label: string, amount: number, style = ""): Markup =>
    html`<tr class="${style}"><td>${label}</td><td class="amount">${formatMoney(amount, invoice.currency)}</td></tr>`;
  return html`<table>${invoiceRows(invoice).map(([label, amount]) => row(label, amount))}${row(totalLabel, invoice.amount_due, "total")}</table>`;
}
