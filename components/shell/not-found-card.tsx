import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { Card } from "../ui/card";
import { LinkButton } from "../ui/link-button";

export function NotFoundCard(): ReactNode {
  const t = useTranslations("notFound");
  return (
    <Card title={t("title")} description={t("description")}>
      <LinkButton full href="/">
        {t("home")}
      </LinkButton>
    </Card>
  );
}
