import Link from "next/link";
import type { ReactNode } from "react";
import { type ButtonLook, buttonStyle } from "./button-style";
import { LinkSpinner } from "./spinner";

/** `full` loads the address anew, for a download or a place outside the app. */
type Props = ButtonLook & { href: string; full?: boolean; children: ReactNode };

export function LinkButton({ href, full, children, ...look }: Props): ReactNode {
  const props = { href, className: buttonStyle(look) };
  if (full) return <a {...props}>{children}</a>;
  return (
    <Link prefetch={false} {...props}>
      <LinkSpinner />
      {children}
    </Link>
  );
}
