import { iso } from "@/lib/base/calendar";
import type { Catalog } from "@/lib/rules/catalog/types";
import { boughtBy, planLine, seatsIn } from "@/lib/rules/mirror/lines";
import { hasEnded, isOwed } from "@/lib/rules/mirror/selectors";
import type { Cover, InvoiceFacts, Line, Subscription } from "@/lib/rules/mirror/types";
import { opensPeriod } from "./payment-facts";

/** The subscription ended with something unpaid, and not because someone wished to give up time that was paid for. */
function endedInDebt({ endedAt }: Subscription, invoices: InvoiceFacts[]): boolean {
  return invoices.some(
    (invoice) =>
      endedAt !== null &&
      invoice.createdAt < endedAt &&
      (isOwed(invoice) ||
        Number(invoice.voidedAt) > +endedAt ||
        (invoice.amountPaid > 0 &&
          Number(invoice.paidAt) >= +endedAt &&
          (invoice.attempts > 0 || invoice.dueAt !== null))),
  );
}

function standsPaid({ status, amountPaid, amountRefunded, disputeStatus }: InvoiceFacts): boolean {
  return status === "paid" && (amountPaid === 0 || amountRefunded < amountPaid) && disputeStatus !== "lost";
}

/** Some of it was refunded, its main charge was credited, or the customer's balance has since got money from elsewhere. */
function wasGivenBack({ amountRefunded, amountDue, charges }: InvoiceFacts, later: InvoiceFacts[]): boolean {
  const [main] = (charges ?? []).toSorted((a, b) => b.amount - a.amount);
  const issued = later.filter(({ status }) => status !== "void");
  const credited = issued
    .flatMap((invoice) => invoice.charges ?? [])
    .some(({ amount, priceId, until }) => amount < 0 && priceId === main?.priceId && until === main.until);
  const fromBalance = issued.reduce((sum, invoice) => sum + invoice.total - invoice.amountDue, 0);
  return amountRefunded > 0 || credited || (amountDue > 0 && fromBalance > 0);
}

/**
 * Staff can begin a shorter period, such as free time, and give nothing back for the rest of a longer one. The longer
 * then counts in its place, unless the shorter was paid for and is still running.
 */
function isOutlasted(invoice: InvoiceFacts, place: number, invoices: InvoiceFacts[], ended: boolean): boolean {
  const running = !ended && !invoices.slice(place + 1).some(opensPeriod);
  if (isOwed(invoice) || (invoice.total > 0 && running)) return false;
  return invoices
    .slice(0, place)
    .some(
      (earlier, at) =>
        Number(earlier.coversUntil) > Number(invoice.coversUntil) &&
        standsPaid(earlier) &&
        earlier.charges?.some(({ amount }) => amount > 0) &&
        !wasGivenBack(earlier, invoices.slice(at + 1)),
    );
}

/**
 * What its invoices, oldest first, give a subscription that is in debt or ended so: the last period that was paid for
 * or waived, with the changes paid for since, up to the first that was not.
 */
export function coverOf(
  subscription: Subscription,
  all: InvoiceFacts[],
  lineOf: (item: Pick<Line, "priceId" | "quantity">) => Line,
  catalog: Catalog,
): Cover | null {
  const ended = hasEnded(subscription);
  if (ended ? !endedInDebt(subscription, all) : !subscription.pastDueSince) return null;
  const invoices = all.filter((each, place) => !isOutlasted(each, place, all, ended));
  const waived = ({ status, reason }: InvoiceFacts): boolean =>
    status === "void" && reason === "subscription_cycle" && !ended && !subscription.collectionPaused;
  const linesOf = ({ charges, coversUntil }: InvoiceFacts): Line[] =>
    (charges ?? []).filter(({ until, amount }) => until === iso(coversUntil) && amount >= 0).map(lineOf);
  const planIn = (lines: Line[]): Line | undefined =>
    planLine(lines, catalog) ?? lines.find(({ priceId }) => priceId === subscription.priceId);
  const planOf = (invoice: InvoiceFacts): Line | undefined => planIn(linesOf(invoice));
  const from = invoices.findLastIndex(
    (each) => opensPeriod(each) && planOf(each) && (standsPaid(each) || waived(each)),
  );
  if (from < 0) return null;
  const later = invoices.slice(from + 1);
  const debt = later.findIndex(isOwed);
  const paid = [...invoices.slice(from, from + 1), ...later.slice(0, debt < 0 ? undefined : debt).filter(standsPaid)];
  const invoice = paid.findLast(planOf);
  const main = invoice && planOf(invoice);
  if (!invoice?.coversUntil || !main) return null;
  const plan = boughtBy(main, catalog).plan ?? (main.priceId === subscription.priceId ? subscription.plan : null);
  const samePeriod = paid.filter(({ coversUntil }) => iso(coversUntil) === iso(invoice.coversUntil));
  const beside = new Map(samePeriod.flatMap(linesOf).map((line) => [line.priceId, line]));
  const lines = [...beside.values()].filter(
    ({ priceId }) => priceId !== main.priceId && subscription.items.some((item) => item.priceId === priceId),
  );
  return {
    invoiceId: invoice.id,
    plan,
    keys: main.keys ?? [],
    seats: seatsIn(lines, main, plan, catalog),
    lines,
    from: invoice.createdAt.toISOString(),
    until: invoice.coversUntil.toISOString(),
  };
}
