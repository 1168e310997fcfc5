"use client";

import { type ReactNode, useState } from "react";
import { ActionForm, type ActionFormProps } from "./action-form";
import { announce } from "./announcer";
import { Button } from "./button";
import type { Variant } from "./button-style";
import { Dialog } from "./dialog";

type Props<T> = Omit<ActionFormProps<T>, "onDone"> & {
  label: string;
  look?: Variant;
  title?: string;
  description?: ReactNode;
};

/** A button that opens a form in a dialog, which closes once the form succeeds. */
export function FormDialog<T>({ label, look, title = label, description, done, ...form }: Props<T>): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button variant={look} onClick={() => setOpen(true)}>
        {label}
      </Button>
      {open && (
        <Dialog title={title} description={description} onClose={() => setOpen(false)}>
          <ActionForm
            {...form}
            onDone={() => {
              setOpen(false);
              if (done) announce(done);
            }}
          />
        </Dialog>
      )}
    </>
  );
}
