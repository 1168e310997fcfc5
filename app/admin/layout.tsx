import type { Metadata } from "next";
import type { ReactNode } from "react";
import { Tabs } from "@/components/shell/tabs";
import { Wordmark } from "@/components/shell/wordmark";
import { ActionButton } from "@/components/ui/action-button";
import { Badge } from "@/components/ui/notice";
import { requireStaff } from "@/lib/auth/staff-guards";
import { config } from "@/lib/config";
import { signOutNow } from "../login/actions";

export const metadata: Metadata = { title: "Admin" };

const TABS = [
  { href: "/admin", label: "Overview" },
  { href: "/admin/tenants", label: "Tenants" },
  { href: "/admin/events", label: "Events and jobs" },
  { href: "/admin/integrations", label: "Integrations" },
];

export default async function AdminLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  await requireStaff();
  const { mode } = config();
  return (
    <>
      <header className="border-line border-b bg-surface">
        <div className="mx-auto max-w-6xl px-4">
          <div className="flex h-14 items-center gap-3">
            <Wordmark />
            <span className="text-muted">Admin</span>
            <Badge tone={mode === "live" ? "good" : "warn"}>{mode === "none" ? "billing off" : mode}</Badge>
            <div className="ms-auto">
              <ActionButton variant="quiet" action={signOutNow}>
                Sign out
              </ActionButton>
            </div>
          </div>
          <Tabs label="Console" tabs={TABS} />
        </div>
      </header>
      <main tabIndex={-1} className="mx-auto max-w-6xl space-y-6 px-4 py-8 outline-none">
        {children}
      </main>
    </>
  );
}
