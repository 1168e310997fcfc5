import { randomUUID } from "node:crypto";
import Stripe from "stripe";
import { DAY } from "../../support/client";
import { isLive, isOwed, kindOf, planItem, STAFF } from "../model/stripe";

// What staff do in Stripe's Dashboard. Their keys tell the model which changes were theirs.

const asStaff = () => ({ idempotencyKey: `${STAFF}${randomUUID()}` });

const refused = (answer) => (error) => (error instanceof Stripe.errors.StripeError ? answer : Promise.reject(error));

export async function invoicesNow(run, tenant) {
  const customer = await run.customerOf(tenant);
  return customer ? (await run.world.stripe.invoices.list({ customer }).catch(refused({ data: [] }))).data : [];
}

/** One member of staff looks after each tenant, and so does one thing at a time. */
const onSubscription = (edit) => (run, tenant, step) => {
  const { stripe } = run.world;
  async function work() {
    const customer = await run.customerOf(tenant);
    const [subscription] = customer ? (await stripe.subscriptions.list({ customer })).data.filter(isLive) : [];
    if (!subscription) return "no_subscription";
    const update = (params) =>
      stripe.subscriptions.update(subscription.id, { proration_behavior: "none", ...params }, asStaff());
    const done = await edit({ ...run, stripe, tenant, subscription, item: planItem(subscription), update }, step);
    return typeof done === "string" ? done : (step.edit ?? "done");
  }
  tenant.staffBusy = Promise.resolve(tenant.staffBusy).then(() => work().catch(refused("refused")));
  return tenant.staffBusy;
};

const underContract = ({ tenant, subscription }) => tenant.contract?.subscription === subscription.id;

export const dashboard = onSubscription((it, { edit, seats, price }) => {
  const { stripe, goods, subscription, item, update } = it;
  // Staff change the plan within its interval, which raises no invoice.
  const sameInterval = price.replace(/_.*/, item.price.recurring.interval === "year" ? "_annual" : "_monthly");
  const edits = {
    seats: () => update({ items: [{ id: item.id, quantity: seats }] }),
    price: () => update({ items: [{ id: item.id, price: goods.prices[sameInterval], quantity: item.quantity }] }),
    cancel: () => stripe.subscriptions.cancel(subscription.id),
    pause: () => update({ pause_collection: { behavior: "void" } }),
    unpause: () => update({ pause_collection: "" }),
  };
  return edits[edit]();
});

export const terms = onSubscription((it, { edit }) => {
  const { goods, subscription, item, update, offset } = it;
  // Their own steps would overwrite it.
  if (underContract(it)) return "under_contract";
  const { interval } = item.price.recurring;
  const inDays = (days) => Math.floor(Date.now() / 1000) + offset + days * DAY;
  const edits = {
    item: () => ({ items: [{ price: goods.services[interval] }] }),
    tiers: () => ({
      items: [{ id: item.id, price: goods.tiered[`${kindOf(item.price)}:${interval}`], quantity: item.quantity }],
    }),
    coupon: () => ({ discounts: [{ coupon: goods.coupon }] }),
    note: () => ({ description: "Order form 7", metadata: { crm: subscription.id } }),
    taxRate: () => ({ default_tax_rates: [goods.taxRate] }),
    freeTime: () => ({ trial_end: inDays(38) }),
    endDate: () => ({ cancel_at: inDays(47) }),
  };
  return update(edits[edit]());
});

function phaseOf(phase, seats) {
  const ids = (list) => (list?.length ? list.map(({ id }) => id) : undefined);
  const discounts = phase.discounts.map(({ discount, coupon }) => (discount ? { discount } : { coupon }));
  return {
    items: phase.items.map(({ price, quantity }) => ({ price, quantity: seats?.[price] ?? quantity })),
    discounts: discounts.length > 0 ? discounts : undefined,
    default_tax_rates: ids(phase.default_tax_rates),
    description: phase.description ?? undefined,
  };
}

/** A schedule with a step to more seats. It takes the place of whatever was planned. */
export const contract = onSubscription(async ({ stripe, tenant, subscription, item }, { months, seats, ends }) => {
  const { subscriptionSchedules: schedules } = stripe;
  const began = performance.now();
  const { id, phases, current_phase } = subscription.schedule
    ? await schedules.retrieve(subscription.schedule)
    : await schedules.create({ from_subscription: subscription.id }, asStaff());
  const running = phases.find(({ start_date }) => start_date === current_phase?.start_date);
  if (!running) return "refused";
  const start = item.current_period_end + (months - 1) * 30 * DAY;
  const params = {
    phases: [
      {
        ...phaseOf(running),
        start_date: running.start_date,
        end_date: start,
        trial_end: running.trial_end ?? undefined,
      },
      { ...phaseOf(running, { [item.price.id]: seats }), end_date: start + 800 * DAY, proration_behavior: "none" },
    ],
    end_behavior: ends ? "cancel" : "release",
    proration_behavior: "none",
  };
  // Until Stripe has answered, nobody knows which steps it has.
  tenant.contract = { subscription: subscription.id };
  await schedules.update(id, params, asStaff());
  Object.assign(tenant.contract, { start, seats, began, ended: performance.now() });
});

async function paymentOf(stripe, invoice) {
  return (await stripe.invoicePayments.list({ invoice: invoice.id, status: "paid" })).data[0]?.payment.payment_intent;
}

async function editInvoice(stripe, invoices, edit) {
  const owed = invoices.find(isOwed);
  if (edit === "writeOff") return owed && stripe.invoices.markUncollectible(owed.id, {}, asStaff());
  if (edit === "void") return owed && stripe.invoices.voidInvoice(owed.id, {}, asStaff());
  const paid = invoices.find(({ amount_paid }) => amount_paid > 0);
  const payment_intent = paid && (await paymentOf(stripe, paid));
  if (!payment_intent) return null;
  if (edit !== "loseDispute")
    return stripe.refunds.create({ payment_intent, amount: edit === "refund" ? undefined : 150 }, asStaff());
  const [dispute] = (await stripe.disputes.list({ payment_intent })).data;
  return dispute && stripe.disputes.close(dispute.id, {}, asStaff());
}

export async function invoice(run, tenant, { edit }) {
  const done = editInvoice(run.world.stripe, await invoicesNow(run, tenant), edit);
  return done.then((result) => (result ? edit : "none_fits"), refused("refused"));
}
