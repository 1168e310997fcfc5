import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { Card } from "../ui/card";
import { RetryButton } from "../ui/retry-button";

export function ErrorCard({ retry }: { retry: () => void }): ReactNode {
  const t = useTranslations("errorPage");
  return (
    <div role="alert">
      <Card title={t("title")} description={t("description")}>
        <RetryButton retry={retry} />
      </Card>
    </div>
  );
}
