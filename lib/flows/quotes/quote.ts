import { toSeconds } from "@/lib/base/calendar";
import { AppError } from "@/lib/base/errors";
import { resolveChange } from "@/lib/flows/subscriptions/resolve-change";
import { onFreshMirror } from "@/lib/flows/sync/fresh";
import { flushUsage, holdReports } from "@/lib/flows/usage/report";
import type { Account } from "@/lib/rules/access/types";
import { billsUsage } from "@/lib/rules/changes/decide-change";
import { basisOf } from "@/lib/rules/changes/freshness";
import type { QuoteBody } from "@/lib/rules/changes/quote-body";
import type { Change, ChangeRequest } from "@/lib/rules/changes/types";
import { liveSubscription } from "@/lib/rules/mirror/selectors";
import type { Customer, Mirror, Subscription } from "@/lib/rules/mirror/types";
import { now } from "@/lib/stores/installation/clock";
import { alertIfSentToStaff } from "@/lib/stores/outbox/alerts";
import { latestQuotedDate, storeQuote } from "@/lib/stores/quotes/quotes";
import { priceChange } from "./price-change";

/** Now, or the next second that no quote has taken: a date must never come to mean a price that was not shown. */
async function freeDate(
  account: Account,
  { periodStart, periodEnd }: Subscription,
  at: Date,
  refused?: number,
): Promise<number> {
  const next = Math.max(toSeconds(at), toSeconds(periodStart), (await latestQuotedDate(account)) + 1);
  const date = next === refused ? next + 1 : next;
  if (date >= toSeconds(periodEnd)) throw new AppError("renewal_under_way");
  if (date > toSeconds(at) + 60) throw new AppError("too_many_changes", { period: "minute" });
  return date;
}

/** The change that a request means now, and what is needed to price it. */
export async function prepareChange(
  account: Account,
  request: ChangeRequest,
  mirror: Mirror,
): Promise<{ change: Change; subscription: Subscription; customer: Customer }> {
  const change = await resolveChange(request, mirror, await now());
  const [subscription, customer] = [liveSubscription(mirror), mirror.customer];
  if (!customer) throw new AppError("no_subscription");
  if (billsUsage(change, subscription)) await holdReports(account, customer.id);
  return { change, subscription, customer };
}

export async function quoteChange(account: Account, request: ChangeRequest, refusedDate?: number): Promise<QuoteBody> {
  if ("price" in request) await flushUsage(account);
  const quote = async (mirror: Mirror): Promise<QuoteBody> => {
    const createdAt = await now();
    const prorationDate = await freeDate(account, liveSubscription(mirror), createdAt, refusedDate);
    const { change, subscription, customer } = await prepareChange(account, request, mirror);
    const shown = await priceChange(change, subscription, customer, prorationDate);
    await storeQuote(account, request, {
      change,
      shown,
      prorationDate,
      basis: basisOf(subscription),
      holdsUsage: billsUsage(change, subscription),
      createdAt,
    });
    return shown;
  };
  return onFreshMirror(account, quote, { depth: "subscriptions" }).catch(alertIfSentToStaff(account));
}
