"use client";

import Link from "next/link";
import { usePathname } from "next/navigation";
import type { ReactNode } from "react";

export type Tab = { href: string; label: string };

/** On a phone the row scrolls, and the current tab may lie beyond its edge. */
function reveal(tab: HTMLElement | null): void {
  const row = tab?.parentElement;
  if (!tab || !row) return;
  const middle = (element: HTMLElement): number => element.getBoundingClientRect().left + element.clientWidth / 2;
  row.scrollLeft += middle(tab) - middle(row);
}

export function Tabs({ label, tabs }: { label: string; tabs: Tab[] }): ReactNode {
  const path = usePathname();
  // On a tenant's own host, the address has no /t/{slug}.
  const page = (address: string): string => address.replace(/^\/t\/[^/]+/, "");
  const current = tabs.findLast(({ href }) => page(path).startsWith(page(href)));
  return (
    <nav aria-label={label} className="-mb-px flex gap-x-2.5 overflow-x-auto max-sm:justify-between sm:gap-x-5">
      {tabs.map((tab) => (
        <Link
          key={tab.href}
          href={tab.href}
          ref={tab === current ? reveal : undefined}
          aria-current={tab === current ? "page" : undefined}
          className="whitespace-nowrap -outline-offset-2! border-transparent border-b-2 py-2.5 text-muted hover:text-ink aria-[current]:border-ink aria-[current]:text-ink"
        >
          {tab.label}
        </Link>
      ))}
    </nav>
  );
}
