"use client";

import type { ReactNode } from "react";
import { SelectField } from "../ui/field";
import { useHydrated } from "../ui/use-hydrated";

/** The browser supplies the list, which spares every page load some four hundred options. */
export function TimeZoneField({ label, current }: { label: string; current: string }): ReactNode {
  const others = useHydrated() ? ["UTC", ...Intl.supportedValuesOf("timeZone")] : [];
  const options = [...new Set([current, ...others])].map((value) => ({ value, label: value.replaceAll("_", " ") }));
  return <SelectField label={label} name="timeZone" defaultValue={current} options={options} />;
}
