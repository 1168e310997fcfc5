import type { ReactNode } from "react";

export function Centered({
  title,
  description,
  children,
}: {
  title: string;
  description?: string;
  children: ReactNode;
}): ReactNode {
  return (
    <main className="mx-auto max-w-md px-4 py-10 sm:py-20">
      <div className="flex flex-col gap-5 rounded-xl border border-line bg-surface p-6">
        <header className="space-y-1.5">
          <h1 className="font-semibold text-xl tracking-tight">{title}</h1>
          {description && <p className="text-muted">{description}</p>}
        </header>
        {children}
      </div>
    </main>
  );
}
