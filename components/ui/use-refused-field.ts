import { type RefObject, useLayoutEffect, useState } from "react";
import type { ErrorBody } from "@/lib/errors";

/** Marks and focuses the field of a form that an error names, and gives its label. */
export function useRefusedField(form: RefObject<HTMLFormElement | null>, error: ErrorBody | null): string | undefined {
  const [label, setLabel] = useState<string>();
  useLayoutEffect(() => {
    const field = form.current?.elements.namedItem(String(error?.details?.field)) as HTMLInputElement | null;
    setLabel(field?.labels?.[0]?.textContent);
    if (!field?.labels?.[0]) return;
    field.setAttribute("aria-invalid", "true");
    field.focus();
    return () => field.removeAttribute("aria-invalid");
  }, [form, error]);
  return label;
}
