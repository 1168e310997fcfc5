"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Centered } from "@/components/ui/centered";

export default function ErrorPage(): ReactNode {
  const t = useTranslations("errorPage");
  return (
    <Centered title={t("title")} description={t("description")}>
      <Button onClick={() => location.reload()}>{t("retry")}</Button>
    </Centered>
  );
}
