"use client";

import { useLinkStatus } from "next/link";
import type { ReactNode } from "react";

export function Spinner(): ReactNode {
  return (
    <span className="size-3.5 shrink-0 rounded-full border-2 border-current border-e-transparent motion-safe:animate-spin" />
  );
}

/** Inside a link, while its page is on the way. */
export function LinkSpinner(): ReactNode {
  return useLinkStatus().pending && <Spinner />;
}
