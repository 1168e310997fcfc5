import type { Discount } from "@/lib/rules/mirror/types";
import { call, idOf, unlessMissing } from "./client";
import { updateSubscription } from "./lifecycle";
import { listAll } from "./lists";
import { toDiscount } from "./map";

export type PromotionCode = { id: string; forever: boolean };

/** Codes match in any letter case. One that belongs to another customer is not found. */
export async function findPromotionCode(code: string, customerId: string): Promise<PromotionCode | null> {
  const expand = ["data.promotion.coupon"];
  const { data } = await call((api) => api.promotionCodes.list({ code, active: true, expand, limit: 100 }));
  const found = data.find(({ customer }) => !customer || idOf(customer) === customerId);
  const coupon = found?.promotion.coupon;
  return found ? { id: found.id, forever: typeof coupon === "object" && coupon?.duration === "forever" } : null;
}

/** Of codes that are used up too. */
export async function couponsOfCode(code: string): Promise<(string | null)[]> {
  const { data } = await call((api) => api.promotionCodes.list({ code, limit: 100 }));
  return data.map(({ promotion }) => idOf(promotion.coupon));
}

export async function hasRedeemed(customer: string, promotionCodeId: string): Promise<boolean> {
  const invoices = await listAll((api, page) => api.invoices.list({ customer, expand: ["data.discounts"], ...page }));
  return invoices
    .filter(({ status }) => status !== "void")
    .flatMap(({ discounts }) => discounts)
    .some((discount) => typeof discount === "object" && idOf(discount.promotion_code) === promotionCodeId);
}

/** Null removes every discount. That takes an empty string: an empty list would change nothing. */
export function setDiscount(
  subscriptionId: string,
  discount: { promotion_code: string } | { coupon: string } | null,
  idempotencyKey: string,
): Promise<void> {
  return updateSubscription(subscriptionId, { discounts: discount ? [discount] : "" }, idempotencyKey);
}

/** An item's discounts are ids alone in a list of subscriptions. */
export async function readItemDiscounts(subscription: string): Promise<Discount[]> {
  const { items } = await call((api) => api.subscriptions.retrieve(subscription, { expand: ["items.data.discounts"] }));
  return items.data.flatMap(({ discounts }) => discounts.map(toDiscount));
}

/** A coupon inside another object shows neither its other currencies nor its products. A deleted one goes on applying. */
export async function withCoupon(discount: Discount, currency: string): Promise<Discount> {
  const [id, expand] = [discount.couponId, ["applies_to", "currency_options"]];
  const coupon = id ? await unlessMissing(call((api) => api.coupons.retrieve(id, { expand }))) : null;
  if (!coupon) return { ...discount, products: null };
  return {
    ...discount,
    name: coupon.name,
    percentOff: coupon.percent_off,
    amountOff: coupon.currency_options?.[currency]?.amount_off ?? coupon.amount_off,
    duration: coupon.duration,
    products: coupon.applies_to?.products.length ? coupon.applies_to.products : null,
  };
}

export async function isValidCoupon(id: string): Promise<boolean> {
  if (/^\.+$/.test(id)) return false;
  return (await unlessMissing(call((api) => api.coupons.retrieve(id))))?.valid === true;
}
