import type { ReactNode } from "react";

export type Tone = "neutral" | "good" | "warn" | "bad";

const TONES: Record<Tone, string> = {
  neutral: "border-line bg-subtle",
  good: "border-good/25 bg-good/8 text-good",
  warn: "border-warn/25 bg-warn/8 text-warn",
  bad: "border-bad/25 bg-bad/8 text-bad",
};

type Props = { tone?: Tone; action?: ReactNode; children: ReactNode };

export function Notice({ tone = "neutral", action, children }: Props): ReactNode {
  return (
    <div
      role={tone === "bad" ? "alert" : "status"}
      className={`flex flex-wrap items-center justify-between gap-3 rounded-lg border px-4 py-3 ${TONES[tone]}`}
    >
      <div className="min-w-0 flex-1 basis-56">{children}</div>
      {action && <div className="flex flex-wrap gap-2 text-ink">{action}</div>}
    </div>
  );
}

export function Badge({ tone = "neutral", children }: Omit<Props, "action">): ReactNode {
  return (
    <span className={`inline-block rounded-xl border text-center px-2 py-0.5 font-medium text-xs ${TONES[tone]}`}>
      {children}
    </span>
  );
}
