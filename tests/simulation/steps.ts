import fc from "fast-check";
import { ADDON, PRICES } from "./terms";

export const weighted = (...pairs) => fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));
export const pick = (...values) => fc.constantFrom(...values);
export const record = (fields) => fc.record(fields, { noNullPrototype: true });
const step = (action, fields = {}) => record({ action: fc.constant(action), ...fields });
const between = (min, max) => fc.integer({ min, max });

const price = pick(...Object.keys(PRICES), "team_monthly", "business_monthly");
const seats = between(1, 6);
const addons = between(0, ADDON.max);
const mostlyGood = (...others) => pick(...Array(others.length * 3).fill("good"), ...others);

const buyOf = (price, trialDays = pick(0, 0, 0, 0, 0, 14)) =>
  step("buy", {
    price,
    seats,
    pay: mostlyGood("declined", "authenticates", "disputed", "debit", "debitFails"),
    trialDays,
    addons: pick(0, 0, 0, 1),
  });
const buy = buyOf(price);
const monthly = pick("team_monthly", "business_monthly");
const changeOf = (to) => step("change", { to, clicks: pick(1, 1, 2) });
const change = changeOf(weighted([2, seats], [2, price], [1, record({ addons })]));
const card = step("card", { card: pick("failsLater", "failsLater", "authenticates", "good") });
const failingCard = step("card", { card: pick("failsLater") });
const use = step("use", { quantities: fc.array(between(1, 3), { minLength: 2, maxLength: 4 }) });
const invite = step("invite", { people: between(1, 3) });
const dashboard = step("dashboard", {
  edit: pick("seats", "seats", "price", "cancel", "pause", "unpause"),
  seats,
  price,
});
const terms = step("terms", { edit: pick("item", "tiers", "coupon", "note", "taxRate", "freeTime", "endDate") });
const contract = step("contract", { months: between(1, 2), seats: between(7, 9), ends: pick(false, false, true) });
const invoice = step("invoice", {
  edit: pick("writeOff", "writeOff", "writeOff", "void", "void", "refund", "partRefund", "loseDispute"),
});
const giveUp = step("invoice", { edit: pick("writeOff", "writeOff", "void") });
const pack = step("pack", { pay: mostlyGood("disputed", "debit", "debitFails") });
const gift = step("gift", { credits: between(1, 6), days: pick(null, 20) });
const hold = step("hold", { quantity: between(1, 6), days: pick(1, 7, 7) });
const grant = step("grant", { of: pick("team", "business", "limit"), days: pick(null, 20) });

const selfService = weighted(
  [2, buy],
  [8, change],
  [2, step("cancel")],
  [2, step("resume")],
  [1, step("undo")],
  [1, step("discard")],
  [1, step("code")],
  [1, step("pause")],
  [3, step("portal", { edit: pick("cancel", "renew", "confirm", "confirm"), seats })],
  [3, card],
  [2, invite],
);
const debts = weighted([3, card], [4, step("payInvoice", { which: pick("oldest", "newest") })], [5, invoice], [2, buy]);
const spending = weighted(
  [8, use],
  [2, step("refundUse")],
  [2, hold],
  [3, step("settle", { quantity: between(0, 8) })],
  [2, pack],
  [1, gift],
  [2, step("cap", { amount: pick(0, 20, 50, null) })],
);
const others = weighted([3, grant], [1, step("revoke")], [1, step("delete")]);
const staff = weighted([4, terms], [2, contract], [3, dashboard]);

/**
 * A fault takes several steps of one kind, which an even draw from all kinds would seldom bring together. So each
 * history has a theme: what it buys, what it does straight after, and what its later steps are mostly drawn from.
 */
export const THEMES = [
  { buy, next: selfService, later: weighted([10, selfService], [2, dashboard], [2, use], [1, debts], [1, others]) },
  { buy, next: terms, later: weighted([3, change], [4, selfService], [2, terms], [1, dashboard], [1, use]) },
  { buy: buyOf(monthly), next: step("terms", { edit: pick("freeTime", "endDate") }), later: selfService },
  { buy, next: contract, later: weighted([5, selfService], [1, dashboard], [1, contract]) },
  { buy, next: changeOf(pick(1, 2, "team_monthly")), later: weighted([3, selfService], [4, staff]) },
  // A short trial brings the first failure forward, and leaves more time for what follows it.
  ...[0, 2].map((trialDays) => ({
    buy: buyOf(monthly, pick(trialDays)),
    next: failingCard,
    later: weighted([8, debts], [3, giveUp], [3, selfService], [1, dashboard], [2, use], [1, others]),
  })),
  ...[use, spending].map((next) => ({
    buy: buyOf(pick("business_monthly", "business_monthly", "business_annual", "team_monthly"), pick(0)),
    next,
    later: weighted([10, spending], [3, selfService], [3, dashboard], [1, terms], [2, debts], [1, others]),
  })),
  { buy: fc.oneof(buy, grant, use), next: use, later: fc.oneof(selfService, staff, debts, spending, others, buy) },
];

/** What a second actor may do while the first is buying. */
export const meanwhile = fc.oneof(buy, use, invite);
