import { z } from "zod";
import { liveCoupon } from "../billing/discounts";
import { emit } from "../events/emit";
import type { PromotionCodeRow } from "../state/rows";
import { liveCustomer, type World } from "../state/world";
import { invalid } from "../wire/errors";
import { datedPaging, listTable } from "../wire/paging";
import { currency, flag, mergeMetadata, metadata, optional, patch, positive, text, timestamp } from "../wire/params";
import { newId, randomToken } from "../wire/shapes";
import { passes, type Route, retrieve, route } from "./route";

const newCode = optional({
  active: flag,
  code: z.string().regex(/^[A-Za-z0-9-]{1,500}$/, "may hold only letters, digits and dashes"),
  customer: text,
  expires_at: timestamp,
  max_redemptions: positive,
  metadata,
  restrictions: optional({ first_time_transaction: flag, minimum_amount: positive, minimum_amount_currency: currency }),
}).extend({ promotion: z.strictObject({ type: z.literal("coupon"), coupon: text }) });

function createCode(world: World, params: z.output<typeof newCode>): PromotionCodeRow {
  const coupon = liveCoupon(world, params.promotion.coupon, "promotion[coupon]");
  const {
    active = true,
    code = randomToken(8).toUpperCase(),
    expires_at = coupon.redeem_by,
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
  if ((expires_at ?? 0) > (coupon.redeem_by ?? Infinity))
    throw invalid("A code cannot outlast its coupon.", "expires_at");
  if ((max_redemptions ?? 0) > (coupon.max_redemptions ?? Infinity))
    throw invalid("A code cannot allow more redemptions than its coupon.", "max_redemptions");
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

export const promotionCodeRoutes: Route[] = [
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
