"use client";

import { catchError, type ErrorInfo } from "next/error";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { Notice } from "./notice";
import { RetryButton } from "./retry-button";

function FailedPart({ retry }: Pick<ErrorInfo, "retry">): ReactNode {
  const t = useTranslations("errorPage");
  return (
    <Notice tone="bad" action={<RetryButton retry={retry} />}>
      {t("part")}
    </Notice>
  );
}

export const PartBoundary = catchError((_: object, { retry }: ErrorInfo): ReactNode => <FailedPart retry={retry} />);
