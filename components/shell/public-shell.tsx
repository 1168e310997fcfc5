import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { LinkButton } from "../ui/link-button";
import { LanguageChoice } from "./language-choice";
import { Wordmark } from "./wordmark";

export function PublicShell({ signedIn, children }: { signedIn: boolean; children: ReactNode }): ReactNode {
  const t = useTranslations("shell");
  return (
    <>
      <header className="border-line border-b bg-surface">
        <div className="mx-auto flex h-14 max-w-5xl items-center justify-between px-4">
          <a href="/pricing">
            <Wordmark />
          </a>
          <LinkButton full href={signedIn ? "/settings/billing" : "/login"}>
            {t(signedIn ? "billing" : "signIn")}
          </LinkButton>
        </div>
      </header>
      <main className="mx-auto max-w-5xl space-y-6 px-4 py-8">{children}</main>
      <LanguageChoice />
    </>
  );
}
