import type { Snapshot } from "@/lib/rules/access/types";
import { catalog } from "@/lib/rules/catalog";
import { balanceOf, isLow } from "@/lib/rules/spending/lots";
import { capStatus, coins, monthOf, overagePrice } from "@/lib/rules/usage/cap";
import { NEAR } from "@/lib/rules/usage/reading";
import type { UsageRecord } from "@/lib/rules/usage/record";
import { raiseAlert } from "@/lib/stores/outbox/alerts";
import { publish } from "@/lib/stores/outbox/publish";
import { queueMail, wasQueued } from "@/lib/stores/outbox/queue-mail";
import { newestLotId } from "@/lib/stores/spending/lots";

/** Each once a month. A cap is reached when it has no room for another unit of any meter. */
export async function announceCap(snapshot: Snapshot): Promise<void> {
  const month = monthOf(snapshot);
  if (month.cap === null) return;
  const cheapest = Math.min(...[...snapshot.access.metered].map((meter) => overagePrice(snapshot, meter) ?? 0));
  const reached = month.spent + cheapest > month.cap;
  if (!reached && month.spent < month.cap * NEAR) return;
  const mail = { type: reached ? "spend_reached" : "spend_near", cause: month.start.toISOString() } as const;
  if (await wasQueued(snapshot.account, mail)) return;
  const { cap, spent, currency, resetAt } = capStatus(snapshot);
  const event = { cause: mail.cause, data: { cap, spent, currency, reset_at: resetAt.toISOString() } };
  await queueMail(snapshot.account, mail);
  await publish(snapshot.account, { ...event, type: "spend_cap.near" });
  if (reached) await publish(snapshot.account, { ...event, type: "spend_cap.reached" });
}

/** Once, until another lot comes. */
export async function announceLowBalance(snapshot: Snapshot): Promise<void> {
  if (!isLow(snapshot, catalog().credits.lowAt)) return;
  const cause = (await newestLotId(snapshot.account)) ?? "";
  const mail = { type: "credits_low", cause } as const;
  if (await wasQueued(snapshot.account, mail)) return;
  await queueMail(snapshot.account, mail);
  await publish(snapshot.account, { type: "credits.low", cause, data: { balance: balanceOf(snapshot) } });
}

export async function alertOnForgone(snapshot: Snapshot, records: UsageRecord[]): Promise<void> {
  for (const { id, tenantId, meter, payment } of records) {
    if (!payment?.forgone) continue;
    const data = { meter, amount: coins(payment.forgone), currency: monthOf(snapshot).currency };
    await raiseAlert({ kind: "hold_unbilled", cause: id, tenantId, data });
  }
}
