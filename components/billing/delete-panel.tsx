import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { FormAction } from "../ui/action-form";
import { Field } from "../ui/field";
import { FormDialog } from "../ui/form-dialog";
import { Panel } from "../ui/panel";

export function DeletePanel({ name, remove }: { name: string; remove: FormAction }): ReactNode {
  const t = useTranslations("deleteTenant");
  const dialog = (
    <FormDialog
      label={t("title")}
      look="danger"
      description={t("terms")}
      action={remove}
      submit={t("confirm")}
      variant="danger"
    >
      <Field label={t("typeName", { name })} name="name" autoComplete="off" required />
    </FormDialog>
  );
  return <Panel title={t("title")} description={t("terms")} aside={dialog} />;
}
