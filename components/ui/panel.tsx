import { type ReactNode, useId } from "react";

type Props = { title: string; description?: ReactNode; aside?: ReactNode; footer?: ReactNode; children?: ReactNode };

export function Panel({ title, description, aside, footer, children }: Props): ReactNode {
  const id = useId();
  return (
    <section aria-labelledby={id} className="min-w-0 rounded-xl border border-line bg-surface">
      <div className="space-y-4 p-5">
        <div className="flex flex-wrap items-start justify-between gap-3">
          <div className="min-w-0 flex-1 basis-48 space-y-1">
            <h2 id={id} className="font-semibold text-base">
              {title}
            </h2>
            {description && <p className="text-muted">{description}</p>}
          </div>
          {aside}
        </div>
        {children}
      </div>
      {footer && <div className="flex flex-wrap items-start gap-2 border-line border-t px-5 py-3">{footer}</div>}
    </section>
  );
}

export function Empty({ children }: { children: ReactNode }): ReactNode {
  return <p className="rounded-lg border border-edge border-dashed px-4 py-6 text-center text-muted">{children}</p>;
}

/** Labelled values. One without a value is left out. */
export function Facts({ facts }: { facts: [label: string, value: ReactNode][] }): ReactNode {
  return (
    <dl className="grid grid-cols-2 gap-x-6 gap-y-4 sm:grid-cols-3">
      {facts
        .filter(([, value]) => value || value === 0)
        .map(([label, value]) => (
          <div key={label} className="min-w-0 space-y-0.5">
            <dt className="text-muted text-xs">{label}</dt>
            <dd className="font-medium">{value}</dd>
          </div>
        ))}
    </dl>
  );
}
