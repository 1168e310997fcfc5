"use client";

import type { ComponentProps, ReactNode } from "react";
import { type ButtonLook, buttonStyle } from "./button-style";
import { Spinner } from "./spinner";
import { useHydrated } from "./use-hydrated";

type Props = ComponentProps<"button"> & ButtonLook & { pending?: boolean };

/** While pending it ignores clicks but is not `disabled`, which would drop the keyboard's focus. */
export function Button({ variant, wide, pending, disabled, onClick, children, ...rest }: Props): ReactNode {
  const hydrated = useHydrated();
  return (
    <button
      type="button"
      {...rest}
      className={buttonStyle({ variant, wide })}
      disabled={disabled || !hydrated}
      aria-busy={pending}
      aria-disabled={pending || undefined}
      onClick={pending ? (event) => event.preventDefault() : onClick}
    >
      {pending && <Spinner />}
      {children}
    </button>
  );
}
