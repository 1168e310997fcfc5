import { publicUrl } from "@/lib/base/config";
import { AppError, invalidField } from "@/lib/base/errors";
import { currentOperation } from "@/lib/base/operation";
import { tenantPath } from "@/lib/base/paths";
import { requireOffer } from "@/lib/flows/prices/prices";
import { addonPriceId, overagePriceIds } from "@/lib/flows/subscriptions/item-change";
import { ensureCustomer, tagsOf } from "@/lib/flows/sync/customer-link";
import { syncAccount } from "@/lib/flows/sync/sync-account";
import type { Account } from "@/lib/rules/access/types";
import { catalog, planOf } from "@/lib/rules/catalog";
import type { Addons } from "@/lib/rules/catalog/addons";
import type { Plan } from "@/lib/rules/catalog/types";
import { requireAddon } from "@/lib/rules/changes/addon-count";
import { accountCurrency, bridgeFor, refuseSubscriber, trialOf } from "@/lib/rules/changes/eligibility";
import { quantityFor, seatRange } from "@/lib/rules/changes/seat-count";
import { hasEnded } from "@/lib/rules/mirror/selectors";
import type { Mirror } from "@/lib/rules/mirror/types";
import type { Rate } from "@/lib/rules/pricing/rate";
import { includedIn } from "@/lib/rules/pricing/rate";
import { readSnapshot } from "@/lib/stores/access/snapshot";
import { withAccountLock } from "@/lib/stores/accounts/account-lock";
import { belongingTo, type TenantAccount } from "@/lib/stores/accounts/accounts";
import { markCheckoutsClosed, storeCheckout } from "@/lib/stores/accounts/checkouts";
import { returnVia } from "@/lib/stores/accounts/returns";
import { seatsInUse, withSeatLock } from "@/lib/stores/accounts/seats";
import { record } from "@/lib/stores/ledger/record";
import { readCustomerRow } from "@/lib/stores/mirror/read";
import type { Offer } from "@/lib/stores/prices/known-prices";
import { knownPrices } from "@/lib/stores/prices/known-prices";
import { refuseWhileDown } from "@/lib/stores/stripe/capacity";
import { type CheckoutRequest, createCheckout, expireOpenCheckouts } from "@/lib/stores/stripe/checkout";
import { isValidCoupon } from "@/lib/stores/stripe/discounts";
import { cancelNow } from "@/lib/stores/stripe/lifecycle";

export type Purchase = {
  price: string;
  seats?: number;
  addons?: Addons;
  currency?: string;
  locale?: string;
  /** These two override the catalog, and are not a customer's to choose. */
  trialDays?: number;
  coupon?: string;
  successUrl?: string;
  cancelUrl?: string;
};
export type Checkout = { id: string; url: string };

/** Expire first and read second: whatever was paid before its session closed then shows in the read. */
async function expireCheckouts(account: Account, customerId: string): Promise<Mirror> {
  await expireOpenCheckouts(customerId, currentOperation().id);
  await markCheckoutsClosed(account);
  return syncAccount(account);
}

/** Where Checkout sends the buyer afterwards. `from` is the page to go back to, if the caller names none. */
export async function waysOut(
  { tenant, account }: TenantAccount,
  { successUrl, cancelUrl }: Pick<Purchase, "successUrl" | "cancelUrl">,
  from: Parameters<typeof tenantPath>[1],
): Promise<{ successUrl: string; cancelUrl: string }> {
  const back = successUrl
    ? await returnVia(account, successUrl)
    : publicUrl(tenantPath(tenant.slug, "/billing/success"));
  return {
    successUrl: `${back}?session_id={CHECKOUT_SESSION_ID}`,
    cancelUrl: cancelUrl ?? publicUrl(tenantPath(tenant.slug, from)),
  };
}

/** An account pays in one currency, which its first purchase chooses. */
export function currencyFor(mirror: Mirror, { amounts }: Pick<Offer, "amounts">, wanted?: string): string {
  const currency = accountCurrency(mirror) ?? wanted ?? catalog().currency;
  if (amounts[currency] === undefined || currency !== (wanted ?? currency)) {
    throw new AppError("currency_not_available", { field: "currency", currency: currency.toUpperCase() });
  }
  return currency;
}

/** Makes sure that what is bought next is the account's only subscription. Hold the account's lock until it is. */
export async function clearWayForPurchase(
  { tenant, account }: TenantAccount,
  customerId: string,
  offer: Offer,
  wanted?: string,
): Promise<{ mirror: Mirror; currency: string }> {
  const operationId = currentOperation().id;
  const mirror = await expireCheckouts(account, customerId);
  refuseSubscriber(mirror, tenant.slug);
  const currency = currencyFor(mirror, offer, wanted);
  for (const failed of mirror.subscriptions.filter((row) => !hasEnded(row))) {
    await cancelNow(failed.id, { reason: null }, `${operationId}:replace:${failed.id}`);
  }
  return { mirror, currency };
}

/** What the catalog says about any purchase of an offer. */
export async function termsOnSale(
  offer: Offer,
  tenantId: string | null,
): Promise<Pick<CheckoutRequest, "priceId" | "meteredPriceIds" | "promotionCodes" | "tax" | "billingDay">> {
  const { promotion_codes: promotionCodes, tax, billing_day: billingDay } = catalog().policy;
  const meteredPriceIds = [...overagePriceIds(offer, await knownPrices(tenantId)).values()];
  return { priceId: offer.stripeId, meteredPriceIds, promotionCodes, tax, billingDay };
}

/** The seats to start from and the range that the buyer may choose in, so that everyone in the tenant has one. */
async function seatsOnSale(
  tenantId: string,
  plan: Plan,
  asked: number | undefined,
  rate: Rate | undefined,
): Promise<{ quantity: number; minimum: number; maximum: number }> {
  const inUse = await seatsInUse(tenantId);
  const range = seatRange(Math.max(inUse, includedIn(rate)));
  return { ...range, quantity: quantityFor(plan, asked ?? range.minimum, inUse, includedIn(rate)) };
}

async function addonsOnSale(
  tenantId: string,
  offer: Offer,
  currency: string,
  asked: Addons = {},
): Promise<{ price: string; quantity: number }[]> {
  const known = await knownPrices(tenantId);
  return Object.entries(asked).flatMap(([name, quantity]) => {
    const { key } = requireAddon(name, quantity);
    return quantity > 0 ? { price: addonPriceId(key, offer, currency, known), quantity } : [];
  });
}

export async function startCheckout(tenantAccount: TenantAccount, purchase: Purchase): Promise<Checkout> {
  const { tenant, account } = tenantAccount;
  await refuseWhileDown();
  const offer = await requireOffer(tenant.id, purchase.price);
  const plan = planOf(offer);
  await seatsOnSale(tenant.id, plan, purchase.seats, Object.values(offer.amounts)[0]);
  for (const [key, quantity] of Object.entries(purchase.addons ?? {})) requireAddon(key, quantity);
  refuseSubscriber(await syncAccount(account), tenant.slug);
  if (purchase.coupon && !(await isValidCoupon(purchase.coupon)))
    throw invalidField("coupon", "must be the id of a Stripe coupon that is still valid");
  const customer = await ensureCustomer(tenantAccount);

  return withAccountLock(account, async () => {
    const { mirror, currency } = await clearWayForPurchase(tenantAccount, customer.id, offer, purchase.currency);
    // Again, now that nobody can join until the session is stored.
    const seats = await withSeatLock(tenant.id, () =>
      seatsOnSale(tenant.id, plan, purchase.seats, offer.amounts[currency]),
    );
    const { quantity, minimum } = seats;
    const snapshot = await readSnapshot(account);
    const bridge = bridgeFor(snapshot, plan, quantity, purchase.addons);
    const maximum = bridge ? bridge.seats : seats.maximum;
    const request = {
      ...(await termsOnSale(offer, tenant.id)),
      buyer: { customerId: customer.id, tags: await tagsOf(account) },
      currency,
      quantity,
      addons: await addonsOnSale(tenant.id, offer, currency, purchase.addons),
      adjustable: plan.perSeat && minimum < maximum ? { minimum, maximum } : null,
      trial: bridge ? null : trialOf(plan, mirror, snapshot.now, purchase.trialDays),
      coupon: purchase.coupon,
      paidUntil: bridge ? new Date(bridge.until) : undefined,
      locale: purchase.locale,
      ...(await waysOut(tenantAccount, purchase, "/billing/upgrade")),
    };
    const checkout = await createCheckout(request, `${currentOperation().id}:checkout`);
    const leastSeats = plan.perSeat ? minimum : (plan.memberCap ?? catalog().seats.max);
    await storeCheckout(account, { id: checkout.id, priceKey: offer.key, seats: quantity, leastSeats });
    await record(belongingTo(account), { type: "checkout.started", data: { price: offer.key, seats: quantity } });
    return checkout;
  });
}

/** Closes every way to pay that was opened for fewer people. Whatever was paid meanwhile is mirrored. */
export function closeCheckouts(account: Account): Promise<void> {
  return withAccountLock(account, async () => {
    const customer = await readCustomerRow(account);
    if (!customer) return markCheckoutsClosed(account);
    const mirror = await expireCheckouts(account, customer.id);
    const unpaid = mirror.subscriptions.filter(
      ({ status, firstPayment }) => status === "incomplete" && firstPayment !== "processing",
    );
    for (const { id } of unpaid) await cancelNow(id, { reason: null }, `${currentOperation().id}:replace:${id}`);
    if (unpaid.length > 0) await syncAccount(account);
  });
}
