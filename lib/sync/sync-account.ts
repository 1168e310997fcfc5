import { reviewAccount } from "../access/review";
import { hasEnded } from "../access/standing";
import { catalog } from "../catalog";
import { knownPrices } from "../catalog/prices";
import { now } from "../clock";
import { config } from "../config";
import { enqueue } from "../jobs/queue";
import { record } from "../ledger/record";
import { raiseAlert } from "../notifications/alerts";
import { publish } from "../outgoing/publish";
import { isBeingPaid, readEntitlements, readNextAmount } from "../stripe/read";
import { type Account, withAccountLock } from "../tenants/accounts";
import { changesBetween } from "./changes";
import { type Link, readLinkedCustomer } from "./customer-link";
import { currentSubscription, type Mirror, readMirror, type Subscription } from "./mirror";
import { realignmentFor } from "./realignment";
import { chooseCurrent, toSubscriptionRow } from "./to-mirror";
import { writeMirror } from "./write-mirror";

/** A subscription that Stripe no longer lists went with its customer. */
function orphaned(row: Subscription, at: Date): Subscription {
  const gone = { status: "canceled", endedAt: at, planned: null, pending: null, nextAmount: null, firstPayment: null };
  return { ...row, ...(!hasEnded(row) && gone), current: false };
}

function renews({ status, cancelAt, periodEnd, collectionPaused, firstPayment }: Subscription): boolean {
  const billing = ["active", "trialing", "past_due"].includes(status) && !collectionPaused && !firstPayment;
  return billing && !(cancelAt && cancelAt <= periodEnd);
}

async function nextMirror(account: Account, before: Mirror, link: Link | null): Promise<Mirror> {
  const at = await now();
  const owner = { mode: config().mode, tenantId: account.tenantId, accountId: account.id };
  const priceKeys = new Map((await knownPrices(account.tenantId)).map(({ id, key }) => [id, key]));
  const { subscriptions = [], invoices = [] } = link?.state ?? {};

  const rows = subscriptions.map((remote) => {
    const previous = before.subscriptions.find(({ id }) => id === remote.id);
    return toSubscriptionRow(remote, { owner, catalog: catalog(), priceKeys, invoices, previous });
  });
  rows.push(
    ...before.subscriptions.filter((row) => !rows.some(({ id }) => id === row.id)).map((row) => orphaned(row, at)),
  );
  for (const row of rows) {
    if (row.firstPayment && row.latestInvoiceId && (await isBeingPaid(row.latestInvoiceId)))
      row.firstPayment = "processing";
  }
  const current = chooseCurrent(rows, catalog(), at);
  if (current) current.current = true;
  if (current && renews(current)) current.nextAmount = await readNextAmount(current.id);

  if (current && link && catalog().policy.stripe_entitlements)
    current.stripeFeatures = await readEntitlements(link.row.id);

  const customerId = link?.row.id ?? "";
  return {
    customer: link && { ...link.row, ...link.state.customer, syncedAt: at },
    subscriptions: rows,
    invoices: [
      ...invoices.map((invoice) => ({ ...owner, ...invoice, customerId })),
      ...before.invoices.filter((invoice) => invoice.customerId !== customerId),
    ],
  };
}

async function alertOnOddities({ tenantId }: Account, { subscriptions }: Mirror): Promise<void> {
  const live = subscriptions.filter((row) => !hasEnded(row));
  for (const { id, unknownPriceIds } of live) {
    for (const price of unknownPriceIds) {
      await raiseAlert({ kind: "unknown_price", cause: `${id}:${price}`, tenantId, data: { subscription: id, price } });
    }
  }
  const plans = live
    .filter((row) => row.plan !== null)
    .map((row) => row.id)
    .sort();
  if (plans.length > 1) {
    await raiseAlert({ kind: "duplicate_subscription", cause: plans.join(), tenantId, data: { subscriptions: plans } });
  }
}

/**
 * The one writer of what Stripe knows about an account. The lock comes before the read, so an older read can never
 * overwrite a newer one; the mirror and its effects commit together, so each effect happens once.
 */
export function syncAccount(account: Account): Promise<Mirror> {
  return withAccountLock(account, async () => {
    const before = await readMirror(account);
    const after = await nextMirror(account, before, await readLinkedCustomer(account, before.customer));
    await writeMirror(account, before, after);
    const changes = changesBetween(before, after);
    await record({ tenantId: account.tenantId, accountId: account.id }, ...changes);
    for (const { data = {} } of changes.filter(({ type }) => type === "invoice.payment_failed")) {
      await publish(account, { type: "payment.failed", cause: String(data.invoice), data });
    }
    await reviewAccount(account);
    await alertOnOddities(account, after);
    const realignment = realignmentFor(currentSubscription(before), currentSubscription(after));
    if (realignment) await enqueue("realign-planned-change", { account, realignment });
    return after;
  });
}
