import { useTranslations } from "next-intl";
import type { ReactNode } from "react";

export function Skeleton({ className }: { className: string }): ReactNode {
  return <div className={`rounded-xl bg-subtle motion-safe:animate-pulse ${className}`} />;
}

export function PageSkeleton(): ReactNode {
  const t = useTranslations("shell");
  return (
    <div role="status" aria-label={t("loading")} className="space-y-6">
      <Skeleton className="h-8 w-40" />
      <Skeleton className="h-48" />
      <Skeleton className="h-36" />
    </div>
  );
}
