import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { ErrorBody } from "@/lib/errors";
import { Notice } from "./notice";

export const NO_CONNECTION = { ok: false, error: { code: "no_connection", message: "" } as ErrorBody } as const;

export function ErrorNotice({ error }: { error: ErrorBody | null }): ReactNode {
  const t = useTranslations("errors");
  if (!error) return null;
  return <Notice tone="bad">{t(error.code, error.details as Record<string, string | number>)}</Notice>;
}
