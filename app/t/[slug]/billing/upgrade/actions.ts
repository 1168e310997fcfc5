"use server";

import { getLocale } from "next-intl/server";
import { checkoutInput } from "@/lib/api/checkout";
import { type ActionResult, type Leave, tenantAction } from "@/lib/auth/action-guards";
import { parseInput } from "@/lib/input";
import { startCheckout } from "@/lib/subscriptions/checkout";

export async function checkOut(slug: string, input: unknown): Promise<ActionResult<Leave>> {
  return tenantAction(slug, "manage_billing", async (payer) => {
    const { price_id: price, seat_count: seats, currency } = parseInput(checkoutInput, input);
    return { leaveFor: (await startCheckout(payer, { price, seats, currency, locale: await getLocale() })).url };
  });
}
