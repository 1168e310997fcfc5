import type { ReactNode } from "react";

export function Empty({ children }: { children: ReactNode }): ReactNode {
  return <p className="rounded-lg border border-edge border-dashed px-4 py-6 text-center text-muted">{children}</p>;
}
