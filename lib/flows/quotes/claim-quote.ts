import { isDeepStrictEqual } from "node:util";
import { onFreshMirror } from "@/lib/flows/sync/fresh";
import type { Account } from "@/lib/rules/access/types";
import { QUOTE_LIFE_MS, stale, unchangedSince } from "@/lib/rules/changes/freshness";
import type { ChangeRequest } from "@/lib/rules/changes/types";
import type { Mirror } from "@/lib/rules/mirror/types";
import { withAccountLock } from "@/lib/stores/accounts/account-lock";
import { belongingTo } from "@/lib/stores/accounts/accounts";
import { now } from "@/lib/stores/installation/clock";
import { record } from "@/lib/stores/ledger/record";
import type { Quote } from "@/lib/stores/quotes/quotes";
import { findQuote, updateQuote } from "@/lib/stores/quotes/quotes";
import { prorationOf } from "./price-change";
import { prepareChange } from "./quote";

/** Credit, tax, usage and prices are not part of the subscription, so Stripe is asked again. */
export async function requireSamePrice(
  account: Account,
  request: ChangeRequest,
  quote: Quote,
  mirror: Mirror,
): Promise<void> {
  const { change, subscription, customer } = await prepareChange(account, request, mirror);
  const { total, amountDue } = await prorationOf(change, subscription, customer, quote.prorationDate);
  const terms = [change, change.timing === "invoice_now" ? amountDue : 0, total];
  if (!isDeepStrictEqual(terms, [quote.change, quote.shown.amount_due, quote.shown.total])) throw stale("changed");
}

async function claim(account: Account, request: ChangeRequest, quote: Quote, mirror: Mirror): Promise<Quote> {
  if (!unchangedSince(quote, mirror)) {
    // An earlier attempt may be what changed it.
    if (quote.confirmedAt) return quote;
    throw stale("changed");
  }
  const at = await now();
  if (+at - +quote.createdAt > QUOTE_LIFE_MS) throw stale("expired");
  await requireSamePrice(account, request, quote, mirror);
  if (quote.confirmedAt) return quote;

  const { amount_due: amount, currency } = quote.shown;
  const data = { quote: quote.id, request: quote.request, timing: quote.change.timing, amount, currency };
  await record(belongingTo(account), { type: "quote.confirmed", data });
  return updateQuote(quote, { confirmedAt: at });
}

/** Checks that the quote still holds, and records the customer's consent, which is kept whatever happens next. */
export function claimQuote(account: Account, request: ChangeRequest, prorationDate: number): Promise<Quote> {
  return withAccountLock(account, async () => {
    const quote = await findQuote(account, request, prorationDate);
    if (quote.outcome) return quote;
    return onFreshMirror(account, (mirror) => claim(account, request, quote, mirror), { depth: "subscriptions" });
  });
}
