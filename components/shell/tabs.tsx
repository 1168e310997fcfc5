"use client";

import Link from "next/link";
import { usePathname } from "next/navigation";
import type { ReactNode } from "react";

export type Tab = { href: string; label: string };

export function Tabs({ label, tabs }: { label: string; tabs: Tab[] }): ReactNode {
  const path = usePathname();
  const current = tabs.findLast(({ href }) => path.startsWith(href));
  return (
    <nav aria-label={label} className="-mb-px flex gap-x-3.5 overflow-x-auto sm:gap-x-5">
      {tabs.map((tab) => (
        <Link
          key={tab.href}
          href={tab.href}
          aria-current={tab === current ? "page" : undefined}
          className="whitespace-nowrap -outline-offset-2! border-transparent border-b-2 py-2.5 text-muted hover:text-ink aria-[current]:border-ink aria-[current]:text-ink"
        >
          {tab.label}
        </Link>
      ))}
    </nav>
  );
}
