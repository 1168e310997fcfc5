import Form from "next/form";
import type { ReactNode } from "react";
import { buttonStyle } from "../ui/button-style";
import type { Option } from "../ui/field";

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
