import type { JobWithMetadata } from "pg-boss";
import { transaction } from "@/db/client";
import { raiseAlert } from "../notifications/alerts";
import { sendInvitation } from "../notifications/invitation-mail";
import { realignPlannedChange } from "../subscriptions/planned-change";
import { giveUpOnEvents, requeueStrandedEvents, settleEvents } from "../sync/inbox";
import { sendDetailsToStripe } from "../tenants/details";
import type { JobName, Jobs } from "./queue";

export const HANDLERS: { [Name in JobName]: (data: Jobs[Name]) => Promise<void> } = {
  "settle-events": ({ subject }) => settleEvents(subject),
  "send-details": ({ tenantId }) => sendDetailsToStripe(tenantId),
  "send-invitation": ({ invitationId }) => sendInvitation(invitationId),
  "realign-planned-change": ({ account, realignment }) => realignPlannedChange(account, realignment),
  sweep: requeueStrandedEvents,
};

/** Runs for a job that has used up its retries. */
export function handleDeadLetter({ id, sourceName, data }: JobWithMetadata<Record<string, string>>): Promise<void> {
  return transaction(async () => {
    if (sourceName === "settle-events" && data.subject) await giveUpOnEvents(data.subject);
    await raiseAlert({
      kind: "dead_letter",
      cause: id,
      tenantId: data.tenantId ?? null,
      data: { job: sourceName, given: JSON.stringify(data) },
    });
  });
}
