"use client";

import type { ReactNode } from "react";
import { BareShell } from "@/components/shell/bare-shell";
import { ErrorCard } from "@/components/shell/error-card";

export default function ErrorPage({ retry }: { retry: () => void }): ReactNode {
  return (
    <BareShell>
      <ErrorCard retry={retry} />
    </BareShell>
  );
}
