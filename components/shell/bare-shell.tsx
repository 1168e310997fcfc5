import type { ReactNode } from "react";
import { LanguageChoice } from "./language-choice";

/** For a page that stands outside any tenant, such as signing in. */
export function BareShell({ children }: { children: ReactNode }): ReactNode {
  return (
    <>
      <main className="px-4 py-10 sm:py-20">{children}</main>
      <LanguageChoice />
    </>
  );
}
