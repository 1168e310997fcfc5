import { useTranslations } from "next-intl";
import type { ReactNode } from "react";

type Level = "fine" | "high" | "critical" | "reached" | "over";

const COLOURS: Record<Level, [bar: string, text: string]> = {
  fine: ["bg-brand", ""],
  high: ["bg-warn", "text-warn"],
  critical: ["bg-bad", "text-bad"],
  reached: ["bg-bad", "text-bad"],
  over: ["bg-bad", "text-bad"],
};

function levelOf(used: number, limit: number | null): Level {
  if (limit === null || used === 0) return "fine";
  if (used >= limit) return used > limit ? "over" : "reached";
  if (used >= limit * 0.9) return "critical";
  return used >= limit * 0.75 ? "high" : "fine";
}

export function UsageBar({ name, used, limit }: { name: string; used: number; limit: number | null }): ReactNode {
  const t = useTranslations("usage");
  const level = levelOf(used, limit);
  const [bar, text] = COLOURS[level];
  const share = limit === null || used === 0 ? 0 : Math.min(1, used / limit);
  return (
    <div className="space-y-1.5">
      <div className="flex justify-between gap-3">
        <span className="font-medium">{name}</span>
        <span className="text-end text-muted tabular-nums">
          {limit === null ? t("unlimited", { used }) : t("used", { used, limit })}
        </span>
      </div>
      {limit === null ? (
        // In the bar's place, it ties the count to its name, and keeps the meters of a row level.
        <div aria-hidden className="h-1.5 border-line border-t" />
      ) : (
        <div aria-hidden className="h-1.5 overflow-hidden rounded-full bg-line">
          <div className={`h-full ${bar}`} style={{ width: `${share * 100}%` }} />
        </div>
      )}
      {level !== "fine" && (
        <p className={`text-xs ${text}`}>{t(`levels.${level}`, { percent: Math.floor(share * 100) })}</p>
      )}
    </div>
  );
}
