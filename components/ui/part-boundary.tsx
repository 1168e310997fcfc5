"use client";

import { catchError, type ErrorInfo } from "next/error";
import { useTranslations } from "next-intl";
import { type ReactNode, useTransition } from "react";
import { Button } from "./button";
import { Notice } from "./notice";

function FailedPart({ retry }: Pick<ErrorInfo, "retry">): ReactNode {
  const t = useTranslations("errorPage");
  const [pending, startTransition] = useTransition();
  const again = (
    <Button pending={pending} onClick={() => startTransition(retry)}>
      {t("retry")}
    </Button>
  );
  return (
    <Notice tone="bad" action={again}>
      {t("part")}
    </Notice>
  );
}

export const PartBoundary = catchError((_: object, { retry }: ErrorInfo): ReactNode => <FailedPart retry={retry} />);
