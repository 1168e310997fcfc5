"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useTransition } from "react";
import { Button } from "../ui/button";
import { Card } from "../ui/card";

export function ErrorCard({ retry }: { retry: () => void }): ReactNode {
  const t = useTranslations("errorPage");
  const [pending, startTransition] = useTransition();
  return (
    <div role="alert">
      <Card title={t("title")} description={t("description")}>
        <Button pending={pending} onClick={() => startTransition(retry)}>
          {t("retry")}
        </Button>
      </Card>
    </div>
  );
}
