import { randomUUID } from "node:crypto";
import { CARDS } from "../../support/client";
import { isOwed, statesIn } from "../model/stripe";
import { outcomeOf } from "../tenants";
import { ADDON, PACK } from "../terms";
import { invoicesNow } from "./staff";

const BANKS = { debit: "succeeds", debitFails: "fails" };

/** Notes what was agreed before paying for it, as the payment's events may come before its reply. */
async function checkOut({ world, setting }, checkout, pay, agreed, terms) {
  if (checkout.status !== 200) return outcomeOf(checkout);
  const session = checkout.body.session_id;
  agreed.push({ session, ...terms });
  const method = BANKS[pay] ? { bank: BANKS[pay] } : { card: CARDS[pay], authenticate: true };
  const paid = await world.control(`checkout/${session}/pay`, { ...method, ...(setting.tax && { country: "DE" }) });
  if (paid.status === 200) return "paid";
  agreed.splice(
    agreed.findIndex((each) => each.session === session),
    1,
  );
  return paid.status === 402 ? "card_declined" : "session_closed";
}

export async function buy(run, tenant, { price, seats, pay, trialDays, addons }) {
  const order = {
    price_id: price,
    ...(!tenant.payer && { seat_count: seats }),
    ...(trialDays > 0 && { trial_days: trialDays }),
    ...(addons > 0 && { addons: { [ADDON.key]: addons } }),
  };
  const terms = { price, seats: order.seat_count ?? 1, addons, trialDays, raised: run.raised };
  return checkOut(run, await tenant.billing("POST", "checkout", order), pay, tenant.purchases, terms);
}

export async function pack(run, tenant, { pay }) {
  return checkOut(run, await tenant.billing("POST", "credits", { pack: PACK.key }), pay, tenant.packs, {});
}

function requestFor(to) {
  if (typeof to === "object") return ["addons", { addon: ADDON.key, quantity: to.addons }];
  return typeof to === "number" ? ["seats", { seat_count: to }] : ["upgrade", { price_id: to }];
}

export async function change(run, tenant, { to, clicks }) {
  const [path, body] = requestFor(to);
  const quote = await tenant.billing("POST", path, { ...body, preview: true });
  if (quote.status !== 200) return outcomeOf(quote);
  const consent = { ...quote.body, asked: to, round: run.round.number, began: performance.now() };
  const confirm = () => tenant.billing("POST", path, { ...body, proration_date: quote.body.proration_date });
  const replies = await Promise.all(Array.from({ length: clicks }, confirm));
  const refused = replies.every(({ status }) => status >= 400 && status < 500);
  if (!refused || replies[0].body.error?.code === "quote_stale")
    tenant.quotes.push({ ...consent, refused, outcome: outcomeOf(replies[0]), ended: performance.now() });
  return outcomeOf(replies[0]);
}

export async function portal({ world }, tenant, { edit, seats }) {
  const asPayer = tenant.payer && { cookie: tenant.payer.cookie, origin: world.url };
  const link = await tenant.billing("POST", "portal", {}, asPayer);
  const subscription = statesIn(tenant.events).at(-1);
  if (link.status !== 200 || !subscription) return link.status === 200 ? "no_subscription" : outcomeOf(link);
  const form = { method: "POST", body: new URLSearchParams({ quantity: seats }), redirect: "manual" };
  const page = await fetch(`${link.body.portal_url}/${edit}/${subscription.id}`, form);
  await page.arrayBuffer();
  return page.status === 303 ? edit : "refused";
}

export async function card(run, tenant, { card }) {
  const customer = await run.customerOf(tenant);
  if (!customer) return "no_customer";
  await run.world.control(`customers/${customer}/card`, { card: CARDS[card] });
  return card;
}

/** On the invoice's own page, however late. */
export async function payInvoice(run, tenant, { which }) {
  const owed = (await invoicesNow(run, tenant)).filter(isOwed);
  const invoice = owed.at(which === "oldest" ? -1 : 0);
  if (!invoice) return "nothing_due";
  const reply = await run.world.control(`invoices/${invoice.id}/pay`, { card: CARDS.good });
  return reply.status === 200 ? "paid" : "refused";
}

export async function invite(_, tenant, { people }) {
  const send = () => tenant.v1("POST", "/invitations", { emails: [`${randomUUID()}@example.com`], role: "member" });
  return (await Promise.all(Array.from({ length: people }, send))).map(outcomeOf);
}

const plainly = ({ status, body }) => (status < 300 ? "done" : outcomeOf({ status, body }));
const post = (path) => async (_, tenant) => plainly(await tenant.billing("POST", path, {}));
export const [cancel, resume, undo, discard] = ["cancel", "resume", "undo", "discard"].map(post);

export async function cancelNow(_, tenant) {
  return plainly(await tenant.billing("POST", "cancel", { at_once: true }));
}

export async function code({ goods }, tenant) {
  return plainly(await tenant.billing("POST", "discount", { code: goods.code }));
}

export async function pause(_, tenant) {
  const [until] = (await tenant.billing("GET", "status")).body.pause_dates ?? [];
  return until ? plainly(await tenant.billing("POST", "pause", { until })) : "not_offered";
}

export async function cap(_, tenant, { amount }) {
  tenant.caps.push({ amount, at: performance.now() });
  return plainly(await tenant.billing("PUT", "spend-cap", { amount }));
}
