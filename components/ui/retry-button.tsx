"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useTransition } from "react";
import { Button } from "./button";

/** `retry` is an error boundary's. */
export function RetryButton({ retry }: { retry: () => void }): ReactNode {
  const t = useTranslations("errorPage");
  const [pending, startTransition] = useTransition();
  return (
    <Button pending={pending} onClick={() => startTransition(retry)}>
      {t("retry")}
    </Button>
  );
}
