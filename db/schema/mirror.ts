import { sql } from "drizzle-orm";
import { boolean, index, integer, jsonb, pgTable, primaryKey, text, uniqueIndex } from "drizzle-orm/pg-core";
import { accountId } from "./accounts";
import { instant, mode, tenantPolicy, wholeNumber } from "./columns";
import { tenantId } from "./tenants";

export type Seller = { name: string; address: string[]; email: string | null; taxIds: string[] };
export type PaymentMethod = {
  id: string;
  brand: string;
  last4: string | null;
  expMonth: number | null;
  expYear: number | null;
};
export type Discount = {
  id: string;
  name: string | null;
  percentOff: number | null;
  amountOff: number | null;
  duration: string;
  endsAt: string | null;
};
/** `meter` and `unitAmount` are set on an item that bills a meter's overage. */
export type Item = { id: string; priceId: string; quantity: number | null; meter?: string; unitAmount?: number };
/** A price and seat count that the subscription will have later. `priceKey` is null outside the catalog. */
export type Upcoming = { priceId: string; priceKey: string | null; seats: number; at: string };

const owner = () => ({ mode: mode(), id: text().notNull(), tenantId: tenantId(), accountId: accountId() });

/** An account has at most one customer in use per mode; `lostAt` marks one that Stripe no longer has. */
export const customers = pgTable(
  "customers",
  {
    ...owner(),
    currency: text(),
    /** As in Stripe: negative is credit. */
    balance: wholeNumber().notNull().default(0),
    paymentMethod: jsonb().$type<PaymentMethod>(),
    lostAt: instant(),
    syncedAt: instant(),
  },
  (table) => [
    primaryKey({ columns: [table.mode, table.id] }),
    uniqueIndex("customers_one_in_use").on(table.accountId, table.mode).where(sql`lost_at is null`),
    index().on(table.accountId),
    tenantPolicy(),
  ],
);

export const subscriptions = pgTable(
  "subscriptions",
  {
    ...owner(),
    /** The one that decides the account's access. */
    current: boolean().notNull(),
    status: text().notNull(),
    /** The last plan that the catalog recognised on this subscription. */
    plan: text(),
    priceKey: text(),
    priceId: text().notNull(),
    itemId: text().notNull(),
    seats: integer().notNull(),
    interval: text().notNull(),
    unitAmount: wholeNumber(),
    currency: text().notNull(),
    items: jsonb().$type<Item[]>().notNull(),
    unknownPriceIds: text().array().notNull(),
    /** The lookup keys of the customer's Stripe Entitlements, where the catalog uses them. */
    stripeFeatures: text().array().notNull(),
    collectionMethod: text().notNull(),
    startedAt: instant().notNull(),
    anchor: instant().notNull(),
    periodStart: instant().notNull(),
    periodEnd: instant().notNull(),
    trialEnd: instant(),
    cancelAt: instant(),
    endedAt: instant(),
    pastDueSince: instant(),
    paidThrough: instant(),
    /** Set while Stripe calls the subscription active although nothing has ever been paid for it. */
    firstPayment: text().$type<"processing" | "failed">(),
    collectionPaused: boolean().notNull(),
    resumesAt: instant(),
    scheduleId: text(),
    /** The change that a schedule makes at the period's end. */
    planned: jsonb().$type<Upcoming>(),
    /** The change that waits for its invoice to be paid; `at` is when it lapses. */
    pending: jsonb().$type<Upcoming>(),
    latestInvoiceId: text(),
    discounts: jsonb().$type<Discount[]>().notNull(),
    paymentMethod: jsonb().$type<PaymentMethod>(),
    nextAmount: wholeNumber(),
    /** Its recurring charges over a year, after recurring discounts. */
    yearlyAmount: wholeNumber().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.mode, table.id] }),
    uniqueIndex("subscriptions_one_current").on(table.accountId, table.mode).where(sql`current`),
    index().on(table.accountId),
    tenantPolicy(),
  ],
);

export const invoices = pgTable(
  "invoices",
  {
    ...owner(),
    customerId: text().notNull(),
    subscriptionId: text(),
    number: text(),
    status: text().notNull(),
    reason: text(),
    currency: text().notNull(),
    total: wholeNumber().notNull(),
    amountDue: wholeNumber().notNull(),
    amountPaid: wholeNumber().notNull(),
    amountRefunded: wholeNumber().notNull(),
    disputeId: text(),
    disputeStatus: text(),
    /** Its payment waits for the customer to authenticate it. */
    needsAction: boolean().notNull(),
    /** A slow payment, such as a bank debit, is on its way. */
    processing: boolean().notNull(),
    /** Why Stripe could not finalise it. Its subscription stays active meanwhile. */
    finalizationError: text(),
    seller: jsonb().$type<Seller>(),
    attempts: integer().notNull(),
    createdAt: instant().notNull(),
    finalizedAt: instant(),
    dueAt: instant(),
    paidAt: instant(),
    nextAttemptAt: instant(),
    /** The end of the latest period that its lines charge for. */
    coversUntil: instant(),
  },
  (table) => [
    primaryKey({ columns: [table.mode, table.id] }),
    index().on(table.accountId, table.createdAt),
    tenantPolicy(),
  ],
);
