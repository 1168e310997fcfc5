import { useTranslations } from "next-intl";
import type { ReactNode } from "react";

export function CurrentPlan(): ReactNode {
  const t = useTranslations("plans");
  return <p className="rounded-md bg-subtle px-3 py-2 text-center font-medium">{t("current")}</p>;
}
