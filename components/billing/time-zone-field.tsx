"use client";

import type { ReactNode } from "react";
import { useHydrated } from "../ui/button";
import { SelectField } from "../ui/field";

/** The browser supplies the list, which spares every page load some four hundred options. */
export function TimeZoneField({ label, current }: { label: string; current: string }): ReactNode {
  const others = useHydrated() ? ["UTC", ...Intl.supportedValuesOf("timeZone")] : [];
  const options = [...new Set([current, ...others])].map((value) => ({ value, label: value.replaceAll("_", " ") }));
  return <SelectField label={label} name="timeZone" defaultValue={current} options={options} />;
}
