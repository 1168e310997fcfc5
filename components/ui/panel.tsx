import { type ReactNode, useId } from "react";

type Props = { title: string; description?: ReactNode; aside?: ReactNode; footer?: ReactNode; children?: ReactNode };

export function Panel({ title, description, aside, footer, children }: Props): ReactNode {
  const id = useId();
  return (
    <section aria-labelledby={id} tabIndex={-1} className="min-w-0 rounded-xl border border-line bg-surface">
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
