"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { FormValues } from "@/components/ui/action-form";
import { SelectField } from "@/components/ui/field";
import type { ActionResult } from "@/lib/edges/auth/action-guards";
import type { MemberChange, Role } from "@/lib/flows/members/members";
import type { Member } from "@/lib/stores/accounts/member-list";
import type { QuoteActions } from "../billing/billing-actions";
import { announce } from "../ui/announcer";
import { Button } from "../ui/button";
import { ErrorNotice } from "../ui/error-notice";
import { FormDialog } from "../ui/form-dialog";
import { Badge } from "../ui/notice";
import { RoleChoice } from "./role-choice";
import { useSeatAction } from "./use-seat-action";

type Actions = {
  transfer: (id: string) => Promise<ActionResult>;
  remove: (id: string, form: FormValues) => Promise<ActionResult>;
  change: (id: string, change: MemberChange) => Promise<ActionResult>;
  leave: (form: FormValues) => Promise<ActionResult>;
};
/** `roles` are those that the viewer may give and take. `heirs` are set if the member has the invoice address. */
type Props = {
  member: Member;
  self: boolean;
  onlyOwner: boolean;
  roles: Role[];
  heirs: string[];
  actions: Actions;
  quote: QuoteActions;
};

export function MemberRow({ member, self, onlyOwner, roles, heirs, actions, quote }: Props): ReactNode {
  const t = useTranslations("members");
  const errors = useTranslations("errors");
  const { run, pending, error, offer } = useSeatAction(quote);
  const { id, email, name, role } = member;
  const active = member.status === "active";
  const editable = roles.includes(role);
  const toggle = (): void =>
    run(
      () => actions.change(id, { status: active ? "disabled" : "active" }),
      () => announce(t("changed", { email })),
    );

  const saveRole = (to: Role, onDone: () => void): void =>
    run(
      () => actions.change(id, { role: to }),
      () => {
        announce(t("roleChanged", { email, role: t(`roles.${to}`) }));
        onDone();
      },
    );
  const invoiceAddress = heirs.length > 0 && (
    <SelectField
      label={t("invoiceAddress")}
      hint={t("invoiceAddressHint", { email })}
      name="billingEmail"
      options={[...heirs, email].map((address) => ({ value: address, label: address }))}
    />
  );
  return (
    <li className="space-y-2 py-3">
      <div className="flex flex-wrap items-center gap-2">
        <div className="min-w-0 flex-1 max-sm:order-first basis-[calc(100%-9rem)] sm:basis-56">
          <p className="font-medium">
            {name ?? email} {self && <Badge>{t("you")}</Badge>} {!active && <Badge tone="warn">{t("disabled")}</Badge>}
          </p>
          {name && <p className="text-muted">{email}</p>}
        </div>
        {!self && active && role !== "owner" && roles.includes("owner") && (
          <FormDialog
            label={t("transfer")}
            look="quiet"
            description={t("transferTerms", { email })}
            action={() => actions.transfer(id)}
            submit={t("transfer")}
            done={t("changed", { email })}
          />
        )}
        {editable && !self && (
          <>
            <Button variant="quiet" pending={pending} onClick={toggle}>
              {t(active ? "disable" : "enable")}
            </Button>
            <FormDialog
              label={t("remove")}
              look="quiet"
              description={t("removeTerms", { email })}
              action={(form) => actions.remove(id, form)}
              submit={t("remove")}
              variant="danger"
              done={t("removed", { email })}
            >
              {invoiceAddress}
            </FormDialog>
          </>
        )}
        {self && (
          <FormDialog
            label={t("leave")}
            look="quiet"
            description={onlyOwner ? errors("last_owner") : t("leaveTerms")}
            action={actions.leave}
            submit={t("leave")}
            variant="danger"
          >
            {invoiceAddress}
          </FormDialog>
        )}
        <div className="w-32 max-sm:order-first">
          {editable ? (
            <RoleChoice member={member} roles={roles} pending={pending} save={saveRole} />
          ) : (
            <span className="text-muted">{t(`roles.${role}`)}</span>
          )}
        </div>
      </div>
      <ErrorNotice error={error} />
      {offer}
    </li>
  );
}
