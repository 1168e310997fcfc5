"use client";

import { type ReactNode, useEffect, useState } from "react";

const EVENT = "tollgate:announce";
const SHOWN_MS = 6000;

/** Tells the reader, by sight and by screen reader, of a change whose own control may be gone. */
export function announce(message: string): void {
  dispatchEvent(new CustomEvent(EVENT, { detail: message }));
}

export function Announcer(): ReactNode {
  const [message, setMessage] = useState("");
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout>;
    const show = (event: Event): void => {
      clearTimeout(timer);
      setMessage((event as CustomEvent<string>).detail);
      timer = setTimeout(() => setMessage(""), SHOWN_MS);
    };
    addEventListener(EVENT, show);
    return () => removeEventListener(EVENT, show);
  }, []);
  return (
    <div aria-live="polite" className="pointer-events-none fixed inset-x-4 bottom-4 z-20 flex justify-center">
      {message && <p className="rounded-lg bg-ink px-4 py-2.5 font-medium text-page shadow-lg">{message}</p>}
    </div>
  );
}
