import type { ReactNode } from "react";

/** Stands where a plan's button would. */
export function PlanStatus({ children }: { children: ReactNode }): ReactNode {
  return <p className="rounded-md bg-subtle px-3 py-2 text-center font-medium">{children}</p>;
}
