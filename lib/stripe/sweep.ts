import type Stripe from "stripe";
import { toSeconds } from "../calendar";
import { type Api, call, idOf, type Page } from "./client";
import { EVENT_TYPES, type Hint, hintOf } from "./events";
import { toSubscription } from "./map";
import type { StripeSubscription } from "./types";

export type ListedSubscription = StripeSubscription & { customerId: string; latestInvoiceStatus: string | null };
export type ListedCustomer = {
  id: string;
  name: string | null;
  email: string | null;
  metadata: Record<string, string>;
};
/** Waits until the given number of requests may be made. */
export type Pace = (requests: number) => Promise<void>;

const TYPES_PER_CALL = 20;

async function* pages<T extends { id: string }>(
  pace: Pace,
  list: (api: Api, page: Page) => Promise<Stripe.ApiList<T>>,
): AsyncGenerator<T[]> {
  for (let after: string | undefined, more = true; more; ) {
    await pace(1);
    const { data, has_more } = await call((api) => list(api, { limit: 100, starting_after: after }));
    after = data.at(-1)?.id;
    more = has_more && after !== undefined;
    yield data;
  }
}

export async function* eventsSince(since: Date, pace: Pace): AsyncGenerator<Hint[]> {
  for (let from = 0; from < EVENT_TYPES.length; from += TYPES_PER_CALL) {
    const filter = { types: EVENT_TYPES.slice(from, from + TYPES_PER_CALL), created: { gte: toSeconds(since) } };
    for await (const page of pages(pace, (api, page) => api.events.list({ ...filter, ...page })))
      yield page.map(hintOf);
  }
}

/** Cancelled ones too, which Stripe leaves out unless asked. */
export async function* allSubscriptions(pace: Pace): AsyncGenerator<ListedSubscription[]> {
  for await (const page of pages(pace, (api, page) =>
    api.subscriptions.list({ status: "all", expand: ["data.latest_invoice"], ...page }),
  )) {
    yield page.map((subscription) => ({
      ...toSubscription(subscription),
      customerId: idOf(subscription.customer),
      latestInvoiceStatus:
        typeof subscription.latest_invoice === "object" ? (subscription.latest_invoice?.status ?? null) : null,
    }));
  }
}

export async function* allCustomers(pace: Pace): AsyncGenerator<ListedCustomer[]> {
  for await (const page of pages(pace, (api, page) => api.customers.list(page))) {
    yield page.map(({ id, name, email, metadata }) => ({ id, name: name ?? null, email, metadata }));
  }
}

export async function pingStripe(): Promise<void> {
  await call((api) => api.prices.list({ limit: 1 }, { timeout: 5000, maxNetworkRetries: 0 }));
}
