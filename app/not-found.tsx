import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { Centered } from "@/components/ui/centered";
import { LinkButton } from "@/components/ui/link-button";

export default function NotFound(): ReactNode {
  const t = useTranslations("notFound");
  return (
    <Centered title={t("title")} description={t("description")}>
      <LinkButton href="/">{t("home")}</LinkButton>
    </Centered>
  );
}
