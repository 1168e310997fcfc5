"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { Field } from "../ui/field";
import type { QuoteActions } from "./billing-actions";
import { QuoteFlow } from "./quote-flow";

type Props = { seats: number; used: number; max: number; actions: QuoteActions };

function SeatsForm({ seats, used, max, actions, onDone }: Props & { onDone: () => void }): ReactNode {
  const t = useTranslations("billing");
  const [typed, setTyped] = useState(String(seats));
  const [asked, setAsked] = useState<number | null>(null);
  return (
    <>
      <form
        className="flex items-end gap-2"
        onSubmit={(event) => {
          event.preventDefault();
          setAsked(Number(typed));
        }}
      >
        <Field
          label={t("seats")}
          type="number"
          required
          min={Math.max(1, used)}
          max={max}
          value={typed}
          onChange={({ target }) => {
            setTyped(target.value);
            setAsked(null);
          }}
        />
        <Button type="submit" variant={asked === null ? "primary" : "plain"}>
          {t("seePrice")}
        </Button>
      </form>
      {asked !== null && <QuoteFlow request={{ seats: asked }} actions={actions} onDone={onDone} />}
    </>
  );
}

export function SeatsDialog(props: Props): ReactNode {
  const t = useTranslations("billing");
  const [open, setOpen] = useState(false);
  const close = (): void => setOpen(false);
  return (
    <>
      <Button onClick={() => setOpen(true)}>{t("changeSeats")}</Button>
      {open && (
        <Dialog
          title={t("changeSeats")}
          description={t("seatsUsed", { used: props.used, seats: props.seats })}
          onClose={close}
        >
          <SeatsForm {...props} onDone={close} />
        </Dialog>
      )}
    </>
  );
}
