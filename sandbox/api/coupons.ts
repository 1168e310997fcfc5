import { z } from "zod";
import { liveCoupon, retireCoupon } from "../billing/discounts";
import { emit } from "../events/emit";
import type { CouponRow, PromotionCodeRow } from "../state/rows";
import { liveCustomer, type World } from "../state/world";
import { invalid } from "../wire/errors";
import { datedPaging, listTable } from "../wire/paging";
import {
  clearableText,
  currency,
  decimal,
  flag,
  listOf,
  mergeMetadata,
  metadata,
  none,
  optional,
  patch,
  positive,
  text,
  timestamp,
} from "../wire/params";
import { newId, randomToken } from "../wire/shapes";
import { deleted, passes, type Route, retrieve, route } from "./route";

const newCoupon = optional({
  amount_off: positive,
  applies_to: z.strictObject({ products: listOf(text) }),
  currency,
  currency_options: z.record(currency, z.strictObject({ amount_off: positive })),
  duration: z.enum(["forever", "once", "repeating"]),
  duration_in_months: positive.pipe(z.number().max(1200)),
  id: text,
  max_redemptions: positive,
  metadata,
  name: z.string().max(40),
  percent_off: decimal.transform(Number).pipe(z.number().gt(0).max(100)),
  redeem_by: timestamp,
});

function createCoupon(world: World, params: z.output<typeof newCoupon>): CouponRow {
  const {
    id = randomToken(8),
    duration = "once",
    amount_off = null,
    percent_off = null,
    currency = null,
    duration_in_months = null,
  } = params;
  const { max_redemptions = null, name = null, redeem_by = null } = params;
  if (world.db.coupons.peek(id)) throw invalid("Coupon already exists.", "id", "resource_already_exists");
  if ((amount_off === null) === (percent_off === null))
    throw invalid("Give exactly one of amount_off and percent_off.", "percent_off");
  if (amount_off !== null && !currency) throw invalid("amount_off needs a currency.", "currency");
  if ((duration === "repeating") !== (duration_in_months !== null))
    throw invalid("duration_in_months goes with duration=repeating.", "duration_in_months");
  if (redeem_by !== null && redeem_by <= world.now) throw invalid("redeem_by must be in the future.", "redeem_by");
  const coupon = world.db.coupons.insert({
    id,
    object: "coupon",
    ...{ amount_off, currency, duration, duration_in_months, max_redemptions, name, percent_off, redeem_by },
    created: world.now,
    livemode: false,
    metadata: mergeMetadata(null, params.metadata),
    times_redeemed: 0,
    valid: true,
    hidden: {
      deleted: false,
      products:
        params.applies_to?.products.map((product) => world.db.products.get(product, "applies_to[products]").id) ?? null,
      amounts: amount_off && currency ? { ...params.currency_options, [currency]: { amount_off } } : {},
    },
  });
  emit(world, "coupon.created", coupon);
  return coupon;
}

const newCode = optional({
  active: flag,
  code: z.string().regex(/^[A-Za-z0-9_-]{1,500}$/, "may hold only letters, digits and dashes"),
  customer: text,
  expires_at: timestamp,
  max_redemptions: positive,
  metadata,
  restrictions: optional({ first_time_transaction: flag, minimum_amount: positive, minimum_amount_currency: currency }),
}).extend({ promotion: z.strictObject({ type: z.literal("coupon"), coupon: text }) });

function createCode(world: World, params: z.output<typeof newCode>): PromotionCodeRow {
  const {
    active = true,
    code = randomToken(8).toUpperCase(),
    expires_at = null,
    max_redemptions = null,
    promotion,
  } = params;
  const restrictions = {
    first_time_transaction: false,
    minimum_amount: null,
    minimum_amount_currency: null,
    ...params.restrictions,
  };
  if (restrictions.minimum_amount && !restrictions.minimum_amount_currency)
    throw invalid("minimum_amount needs a currency.", "restrictions[minimum_amount_currency]");
  if (expires_at !== null && expires_at <= world.now) throw invalid("expires_at must be in the future.", "expires_at");
  liveCoupon(world, promotion.coupon, "promotion[coupon]");
  const row = world.db.promotionCodes.insert({
    id: newId("promo"),
    object: "promotion_code",
    ...{ active, code, expires_at, max_redemptions, promotion, restrictions },
    created: world.now,
    customer: params.customer ? liveCustomer(world, params.customer, "customer").id : null,
    customer_account: null,
    livemode: false,
    metadata: mergeMetadata(null, params.metadata),
    times_redeemed: 0,
  });
  emit(world, "promotion_code.created", checkActivation(world, row));
  return row;
}

function checkActivation(world: World, code: PromotionCodeRow): PromotionCodeRow {
  if (!code.active) return code;
  const isUsedUp = code.times_redeemed === code.max_redemptions || (code.expires_at ?? Infinity) <= world.now;
  if (isUsedUp || !world.db.coupons.get(code.promotion.coupon).valid)
    throw invalid("This promotion code can no longer be redeemed.", "active");
  const clashes = (other: PromotionCodeRow): boolean =>
    other.id !== code.id && other.active && (!other.customer || !code.customer || other.customer === code.customer);
  if (world.db.promotionCodes.where({ code: code.code.toLowerCase() }).some(clashes))
    throw invalid(`An active promotion code ${code.code} already exists.`, "code");
  return code;
}

export const couponRoutes: Route[] = [
  route("POST /v1/coupons", newCoupon, createCoupon),
  route("GET /v1/coupons", optional(datedPaging), (world, page) =>
    listTable(world, world.db.coupons, page, {}, (row) => !row.hidden.deleted),
  ),
  route("GET /v1/coupons/:id", none, (world, _, id) => liveCoupon(world, id)),
  route("POST /v1/coupons/:id", optional({ metadata, name: clearableText }), (world, params, id) =>
    patch(liveCoupon(world, id), params),
  ),
  route("DELETE /v1/coupons/:id", none, (world, _, id) => {
    const coupon = liveCoupon(world, id);
    retireCoupon(world, coupon);
    coupon.hidden.deleted = true;
    emit(world, "coupon.deleted", coupon);
    return deleted(coupon);
  }),

  route("POST /v1/promotion_codes", newCode, createCode),
  route(
    "GET /v1/promotion_codes",
    optional({ ...datedPaging, active: flag, code: text, coupon: text, customer: text }),
    (world, params) =>
      listTable(
        world,
        world.db.promotionCodes,
        params,
        { code: params.code?.toLowerCase(), coupon: params.coupon },
        (row) => passes(params.active, row.active) && passes(params.customer, row.customer),
      ),
  ),
  retrieve("/v1/promotion_codes", "promotionCodes"),
  route("POST /v1/promotion_codes/:id", optional({ active: flag, metadata }), (world, params, id) =>
    checkActivation(world, patch(world.db.promotionCodes.get(id), params)),
  ),
];
