import { useTranslations } from "next-intl";
import type { ReactNode } from "react";

/** A grey block of each height. */
export function Loading({ heights, label }: { heights: string[]; label?: string }): ReactNode {
  const t = useTranslations("shell");
  return (
    <div role="status" aria-label={label ?? t("loading")} className="space-y-6">
      {heights.map((height) => (
        <div key={height} className={`rounded-xl bg-line/60 motion-safe:animate-pulse ${height}`} />
      ))}
    </div>
  );
}

export function PageSkeleton(): ReactNode {
  return <Loading heights={["h-8 w-40", "h-48", "h-36"]} />;
}
