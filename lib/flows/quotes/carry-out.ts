import { ifRefused, isAppError, STRIPE_OUT_OF_REACH } from "@/lib/base/errors";
import { itemChange } from "@/lib/flows/subscriptions/item-change";
import { realignPlannedChange, setPlanned } from "@/lib/flows/subscriptions/planned-change";
import { resolveChange } from "@/lib/flows/subscriptions/resolve-change";
import { syncAccount } from "@/lib/flows/sync/sync-account";
import type { Account } from "@/lib/rules/access/types";
import { billsUsage } from "@/lib/rules/changes/decide-change";
import { outcomeIn, stale, unchangedSince } from "@/lib/rules/changes/freshness";
import { realignmentFor } from "@/lib/rules/changes/realignment";
import type { ChangeRequest } from "@/lib/rules/changes/types";
import { currentSubscription, liveSubscription } from "@/lib/rules/mirror/selectors";
import type { Mirror, Subscription } from "@/lib/rules/mirror/types";
import { withAccountLock } from "@/lib/stores/accounts/account-lock";
import { withSeatLock } from "@/lib/stores/accounts/seats";
import { now } from "@/lib/stores/installation/clock";
import { readMirror } from "@/lib/stores/mirror/read";
import type { Quote } from "@/lib/stores/quotes/quotes";
import { findQuote, updateQuote } from "@/lib/stores/quotes/quotes";
import type { Billing } from "@/lib/stores/stripe/changes";
import { changeItem } from "@/lib/stores/stripe/changes";
import { requireSamePrice } from "./claim-quote";
import { alertIfOvertaken } from "./overtaken";

async function send(
  { id, change: { timing, target }, prorationDate: date }: Quote,
  subscription: Subscription,
): Promise<void> {
  const key = `quote:${id}`;
  if (timing === "period_end") return setPlanned(subscription, target, key);
  const billing: Record<typeof timing, Billing> = {
    now: { proration: "none" },
    next_invoice: { proration: "create_prorations", date },
    invoice_now: {
      proration: "always_invoice",
      date,
      onlyOncePaid: subscription.collectionMethod === "charge_automatically",
    },
  };
  return changeItem(await itemChange(subscription, target), billing[timing], key);
}

/** Sends the change, and reads the result back. Without Stripe's reply, what it now shows decides. */
async function attempt(account: Account, request: ChangeRequest, quote: Quote, before: Mirror): Promise<Mirror> {
  const subscription = liveSubscription(before);
  const checkAndSend = async (): Promise<void> => {
    // Again, now that no seat can be taken and no usage reported until the change is mirrored.
    if (billsUsage(quote.change, subscription)) await requireSamePrice(account, request, quote, before);
    else await resolveChange(request, before, await now());
    await send(quote, subscription);
  };
  const failure = await checkAndSend().then(
    () => null,
    (error: unknown) => (isAppError(error, "stripe_unavailable", "stripe_refused") ? error : Promise.reject(error)),
  );
  const after = await syncAccount(account);
  const overtaken = failure?.code === "stripe_refused" && !unchangedSince(quote, after);
  if (!outcomeIn(after, quote.change)) throw failure && !overtaken ? failure : stale("changed");
  if (quote.change.timing === "invoice_now") await alertIfOvertaken(account, quote, subscription, after);
  return after;
}

/** The sync has queued this too. Doing it now shows the customer the right planned change at once. */
async function realign(account: Account, before: Mirror, after: Mirror): Promise<void> {
  const realignment = realignmentFor(currentSubscription(before), currentSubscription(after));
  const leaveToJob = ifRefused([...STRIPE_OUT_OF_REACH, "stripe_refused"], () => undefined);
  if (realignment) await realignPlannedChange(account, realignment).catch(leaveToJob);
}

/** Makes a claimed quote's change, unless an earlier attempt has, and gives the quote with its outcome. */
export function carryOut(account: Account, request: ChangeRequest, claimed: Quote): Promise<Quote> {
  return withAccountLock(account, async () => {
    const quote = await findQuote(account, request, claimed.prorationDate);
    if (quote.outcome) return quote;
    return withSeatLock(account.tenantId, async () => {
      const before = await readMirror(account);
      const after = unchangedSince(quote, before) ? await attempt(account, request, quote, before) : before;
      const outcome = outcomeIn(after, quote.change);
      if (!outcome) throw stale("changed");
      await realign(account, before, after);
      const invoiceId = quote.change.timing === "invoice_now" ? liveSubscription(after).latestInvoiceId : null;
      return updateQuote(quote, { outcome, invoiceId });
    });
  });
}
