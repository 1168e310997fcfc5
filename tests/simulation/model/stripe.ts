import { isDeepStrictEqual } from "node:util";

export const isLive = ({ status }) => status !== "canceled" && status !== "incomplete_expired";
export const planItem = ({ items }) => items.data.find(({ price }) => price.recurring.usage_type === "licensed");
export const invoicesOf = ({ invoices }, { id }) =>
  invoices.filter(({ parent }) => parent?.subscription_details?.subscription === id);
export const sum = (numbers) => numbers.reduce((total, number) => total + Number(number), 0);

/** Every state that the tenant's subscriptions have been in, oldest first. */
export const statesIn = (events) =>
  events.filter(({ type }) => type.startsWith("customer.subscription.")).map(({ data }) => data.object);

export function* same(what, actual, expected) {
  if (!isDeepStrictEqual(actual, expected)) yield `${what}: ${JSON.stringify(actual)}, not ${JSON.stringify(expected)}`;
}
