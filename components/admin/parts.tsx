import Form from "next/form";
import Link from "next/link";
import type { ReactNode } from "react";
import { adminPath } from "@/lib/admin/payer";
import type { FormAction } from "../billing/billing-actions";
import { buttonStyle, type Variant } from "../ui/button-style";
import { Field, type Option } from "../ui/field";
import { FormDialog } from "../ui/form-dialog";

export function TenantLink({
  id,
  accountId,
  children = id,
}: {
  id: string;
  accountId?: string;
  children?: ReactNode;
}): ReactNode {
  return (
    <Link
      prefetch={false}
      className="link wrap-anywhere font-medium"
      href={adminPath(id, accountId && `?account=${accountId}`)}
    >
      {children}
    </Link>
  );
}

type StaffDialogProps = {
  label: string;
  description?: string;
  action: FormAction;
  given?: Record<string, string>;
  look?: Variant;
  children?: ReactNode;
};

/** A change by staff. It always asks why. `given` are the values that the page already knows. */
export function StaffDialog({ label, given = {}, look, children, ...dialog }: StaffDialogProps): ReactNode {
  return (
    <FormDialog
      {...dialog}
      label={label}
      look={look}
      submit={label}
      variant={look === "danger" ? look : "primary"}
      done="Done."
    >
      {Object.entries(given).map(([name, value]) => (
        <input key={name} type="hidden" name={name} value={value} />
      ))}
      {children}
      <Field
        label="Reason"
        name="reason"
        hint="It goes into the ledger with your name. Customers do not see it."
        maxLength={500}
        required
      />
    </FormDialog>
  );
}

export function Filters({ path, children }: { path: string; children: ReactNode }): ReactNode {
  return (
    <Form action={path} className="flex flex-wrap items-end gap-3 *:flex-1 *:basis-36">
      {children}
      <button type="submit" className={`${buttonStyle({})} grow-0! basis-auto!`}>
        Apply
      </button>
    </Form>
  );
}

export function anyOf(values: string[], label: (value: string) => string = String): Option[] {
  return [{ value: "", label: "Any" }, ...values.map((value) => ({ value, label: label(value) }))];
}

export function Json({ summary, value }: { summary: ReactNode; value: string }): ReactNode {
  return (
    <details>
      <summary className="wrap-anywhere cursor-pointer font-medium">{summary}</summary>
      <pre className="wrap-anywhere mt-2 whitespace-pre-wrap rounded-md bg-subtle p-2 text-xs">{value}</pre>
    </details>
  );
}
