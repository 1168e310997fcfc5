import { db } from "@/db/client";
import { mails } from "@/db/schema/mail";
import { replanned } from "@/db/statements";
import { currentOperation } from "@/lib/base/operation";
import type { MailCause } from "@/lib/rules/effects/entries";
import { now } from "@/lib/stores/installation/clock";
import { enqueue } from "@/lib/stores/jobs/queue";

type Recipient = { id?: string; tenantId: string | null };

function nameOf(accountId: string | undefined, { type, cause }: MailCause): string {
  return `${type}:${accountId ?? ""}:${cause}`;
}

export async function wasQueued({ id }: Recipient, mail: MailCause): Promise<boolean> {
  return (await replanned("select 1 from mails where cause = $1", nameOf(id, mail))).length > 0;
}

/** Call it in the transaction that makes the change. A cause that was queued before is passed over. */
export async function queueMail({ id: accountId, tenantId }: Recipient, ...causes: MailCause[]): Promise<void> {
  if (causes.length === 0) return;
  const status = currentOperation().actor.quiet ? ("skipped" as const) : ("queued" as const);
  const shared = { tenantId, accountId, status, createdAt: await now() };
  const rows = await db()
    .insert(mails)
    .values(
      causes.map((mail) => ({ ...shared, type: mail.type, about: mail.about ?? {}, cause: nameOf(accountId, mail) })),
    )
    .onConflictDoNothing()
    .returning({ mailId: mails.id });
  if (status === "queued") for (const row of rows) await enqueue("send-mail", row);
}
