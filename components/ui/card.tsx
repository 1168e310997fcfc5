import type { ReactNode } from "react";

type Props = { title: string; description?: string; children: ReactNode };

/** All that a page has to say, when that is one thing. */
export function Card({ title, description, children }: Props): ReactNode {
  return (
    <div className="mx-auto flex max-w-md flex-col gap-5 rounded-xl border border-line bg-surface p-6">
      <header className="space-y-1.5">
        <h1 className="font-semibold text-xl tracking-tight">{title}</h1>
        {description && <p className="text-muted">{description}</p>}
      </header>
      {children}
    </div>
  );
}
