import type { ReactNode } from "react";
import { TextField } from "@/components/ui/field";
import { decimalsOf } from "@/lib/base/money";
import type { InvoiceAction } from "@/lib/rules/mirror/invoice-actions";
import { isPossible } from "@/lib/rules/mirror/invoice-actions";
import type { Invoice } from "@/lib/rules/mirror/types";
import type { InvoiceLine } from "@/lib/stores/stripe/invoice-lines";
import type { FormAction } from "../ui/action-form";
import { Field } from "../ui/field";
import { StaffDialog } from "./staff-dialog";

type Props = { invoice: Invoice; action: FormAction };

function AmountField({ currency, amount, hint }: { currency: string; amount?: number; hint?: string }): ReactNode {
  const decimals = decimalsOf(currency);
  const typed = amount === undefined ? "" : (amount / 10 ** decimals).toFixed(decimals);
  return (
    <Field
      label={`Amount in ${currency.toUpperCase()}`}
      name="amount"
      inputMode="decimal"
      defaultValue={typed}
      hint={hint}
      required
    />
  );
}

function ItemFields({ currency, line }: { currency: string; line?: InvoiceLine }): ReactNode {
  const quantity = line?.quantity && line.amount % line.quantity === 0 ? line.quantity : 1;
  return (
    <>
      <Field label="Description" name="description" defaultValue={line?.description} maxLength={500} required />
      <Field label="Quantity" name="quantity" inputMode="numeric" defaultValue={quantity} required />
      <AmountField currency={currency} amount={line && line.amount / quantity} hint="For each one." />
    </>
  );
}

export function ItemActions({ invoice, line, action }: Props & { line: InvoiceLine }): ReactNode {
  const { invoiceItemId: itemId } = line;
  if (invoice.status !== "draft" || !itemId) return null;
  return (
    <div className="-ms-3 flex gap-1">
      <StaffDialog label="Change" look="quiet" action={action} given={{ type: "change_item", itemId }}>
        <ItemFields currency={invoice.currency} line={line} />
      </StaffDialog>
      <StaffDialog label="Remove" look="quiet" action={action} given={{ type: "remove_item", itemId }} />
    </div>
  );
}

const WRITE_OFF = {
  running: "A write-off gives no access: the plan stops when grace ends, unless this is paid.",
  ended: "The subscription has ended. Only paying this gives the plan, for the time that it covers.",
};
const VOID = {
  running:
    "A void is a waiver: the tenant has its plan for this period without paying. A change that waits for it is dropped.",
  ended: "The subscription has ended, so this gives no access.",
};

export function InvoiceActions({
  invoice,
  access,
  memo,
  action,
}: Props & { memo: string | null; access: "running" | "ended" | null }): ReactNode {
  const { currency, status, amountPaid, amountRefunded } = invoice;
  const all: [type: InvoiceAction["type"], label: string, description: string, fields?: ReactNode][] = [
    ["add_item", "Add an item", "An invoice holds up to 250.", <ItemFields key="item" currency={currency} />],
    [
      "describe",
      "Edit description",
      "The customer sees it.",
      <TextField key="memo" label="Description" name="description" defaultValue={memo ?? ""} maxLength={1500} />,
    ],
    ["finalize", "Finalise", "It gets its number and can no longer be edited. Nothing is charged or sent."],
    [
      "send",
      "Send",
      "Stripe mails it to the customer.",
      status === "draft" && <Field key="due" label="Due on" name="due" type="date" required />,
    ],
    ["pay", "Charge now", "Charges the payment method on file."],
    ["mark_paid", "Mark paid", "For money that arrived outside Stripe."],
    [
      "mark_uncollectible",
      "Mark uncollectible",
      `Writes it off. It can still be paid. ${access ? WRITE_OFF[access] : ""}`,
    ],
    ["void", "Void", `Nothing is owed any more. This cannot be undone. ${access ? VOID[access] : ""}`],
    ["delete", "Delete draft", "This cannot be undone."],
    [
      "refund",
      "Refund",
      "The subscription goes on as it is.",
      <AmountField key="amount" currency={currency} amount={amountPaid - amountRefunded} />,
    ],
  ];
  return all
    .filter(([type]) => isPossible(type, invoice) && (type !== "refund" || amountPaid > amountRefunded))
    .map(([type, label, description, fields]) => (
      <StaffDialog
        key={type}
        label={label}
        look={type === "void" || type === "delete" ? "danger" : undefined}
        description={description}
        action={action}
        given={{ type, refunded: String(amountRefunded) }}
      >
        {fields}
      </StaffDialog>
    ));
}
