import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { type Tab, Tabs } from "./tabs";
import { Wordmark } from "./wordmark";

type Props = { label: string; tabs: Tab[]; wide?: boolean; beside: ReactNode; children: ReactNode };

/** The frame of a tenant's pages and of the console. `beside` stands next to the product's name. */
export function AppShell({ label, tabs, wide, beside, children }: Props): ReactNode {
  const t = useTranslations("shell");
  const column = `mx-auto px-4 ${wide ? "max-w-6xl" : "max-w-5xl"}`;
  return (
    <>
      <header className="border-line border-b bg-surface">
        <a href="#content" className="not-focus:sr-only absolute z-10 m-2 rounded-md bg-surface px-3 py-2 font-medium">
          {t("skip")}
        </a>
        <div className={column}>
          <div className="flex h-14 items-center gap-2">
            <Wordmark />
            <span aria-hidden className="text-edge">
              /
            </span>
            {beside}
          </div>
          <Tabs label={label} tabs={tabs} />
        </div>
      </header>
      <main id="content" tabIndex={-1} className={`${column} space-y-6 py-8 outline-none`}>
        {children}
      </main>
    </>
  );
}
