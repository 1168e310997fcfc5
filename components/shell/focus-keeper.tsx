"use client";

import { useEffect } from "react";

/** When what had the focus is removed, as a revoked invitation's button is, the focus goes to the panel that held it. */
export function FocusKeeper(): null {
  useEffect(() => {
    let held: (HTMLElement | null)[] = [];
    const remember = ({ target }: FocusEvent): void => {
      held = target instanceof HTMLElement ? [target, target.closest("section"), target.closest("main")] : [];
    };
    const observer = new MutationObserver(() => {
      const [focused, ...around] = held;
      if (!focused || focused.isConnected || document.activeElement !== document.body) return;
      around.find((element) => element?.isConnected)?.focus({ preventScroll: true });
    });
    addEventListener("focusin", remember);
    observer.observe(document.body, { childList: true, subtree: true });
    return () => {
      removeEventListener("focusin", remember);
      observer.disconnect();
    };
  }, []);
  return null;
}
