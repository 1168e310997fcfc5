import { AppError } from "@/lib/base/errors";
import type { Account } from "@/lib/rules/access/types";
import { catalog } from "@/lib/rules/catalog";
import { requireOrdinary } from "@/lib/rules/changes/special-terms";
import { requireChangeable } from "@/lib/rules/changes/terms";
import { couponsOfCode, findPromotionCode, hasRedeemed, setDiscount } from "@/lib/stores/stripe/discounts";
import { operate, requested } from "./operate";

export async function addPromotionCode(account: Account, code: string): Promise<void> {
  if (!catalog().policy.promotion_codes) throw new AppError("promotion_invalid");
  await operate(
    account,
    requested("add_code"),
    async (subscription, write, { customer }) => {
      requireChangeable(subscription);
      requireOrdinary(subscription);
      if (subscription.discounts.length > 0) throw new AppError("already_discounted");
      const promotion = customer && (await findPromotionCode(code, customer.id));
      if (!customer || !promotion) throw new AppError("promotion_invalid");
      // Stripe would let a "first month free" code be entered again every month.
      if (!promotion.forever && (await hasRedeemed(customer.id, promotion.id))) throw new AppError("promotion_used");
      await write((key) => setDiscount(subscription.id, { promotion_code: promotion.id }, `${key}:discount`));
    },
    async ({ discounts }) =>
      (await couponsOfCode(code)).some((id) => discounts.some(({ couponId }) => couponId === id)),
  );
}

export async function removeDiscount(account: Account): Promise<void> {
  await operate(account, requested("remove_discount"), (subscription, write) => {
    requireOrdinary(subscription);
    return write((key) => setDiscount(subscription.id, null, `${key}:discount`));
  });
}
