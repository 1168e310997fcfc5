import type { ReactNode } from "react";

export function DemoBar({ sandboxUrl }: { sandboxUrl: string | undefined }): ReactNode {
  return (
    <aside
      aria-label="Demo"
      lang="en"
      dir="ltr"
      className="flex flex-wrap justify-center gap-x-4 gap-y-1 bg-ink px-4 py-1.5 text-page text-xs"
    >
      <span>
        Demo<span className="max-sm:hidden">: no real money moves.</span>
      </span>
      <a className="underline" href="/playground">
        Playground
      </a>
      <a className="underline" href="/demo/outbox">
        Outbox
      </a>

      {sandboxUrl && (
        <a className="underline" href={`${sandboxUrl}/_sandbox`}>
          Stripe sandbox
        </a>
      )}
    </aside>
  );
}
