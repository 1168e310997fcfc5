"use client";

import { useTranslations } from "next-intl";
import { Dialog as Base } from "radix-ui";
import { type ReactNode, useState } from "react";

type Props = { title: string; description?: ReactNode; onClose: () => void; children: ReactNode };

/** Open for as long as it is rendered. It holds the focus, and gives it back to what had it. */
export function Dialog({ title, description, onClose, children }: Props): ReactNode {
  const t = useTranslations("shell");
  const [opener] = useState(() => document.activeElement);
  return (
    <Base.Root open onOpenChange={onClose}>
      <Base.Portal>
        <Base.Overlay className="fixed inset-0 z-10 grid items-start justify-items-center overflow-y-auto bg-black/50 p-4 sm:pt-24">
          <Base.Content
            {...(!description && { "aria-describedby": undefined })}
            className="relative flex w-full min-w-0 max-w-lg flex-col gap-4 rounded-xl border border-line bg-surface p-5 shadow-xl"
            onCloseAutoFocus={(event) => {
              event.preventDefault();
              (opener instanceof HTMLElement && opener.isConnected ? opener : document.querySelector("main"))?.focus();
            }}
          >
            <div className="space-y-1 pe-8">
              <Base.Title className="font-semibold text-lg">{title}</Base.Title>
              {description && <Base.Description className="text-muted">{description}</Base.Description>}
            </div>
            {children}
            <Base.Close
              aria-label={t("close")}
              className="absolute end-3 top-3 size-8 cursor-pointer rounded-md text-lg text-muted hover:bg-subtle"
            >
              ×
            </Base.Close>
          </Base.Content>
        </Base.Overlay>
      </Base.Portal>
    </Base.Root>
  );
}
