import type { ReactNode } from "react";

export function Disclosure({ summary, value }: { summary: ReactNode; value: string }): ReactNode {
  return (
    <details>
      <summary className="wrap-anywhere cursor-pointer font-medium">{summary}</summary>
      <pre className="wrap-anywhere mt-2 whitespace-pre-wrap rounded-md bg-subtle p-2 text-xs">{value}</pre>
    </details>
  );
}
