import { CREDITS_A_UNIT, PACK } from "../terms";
import { same, sum } from "./stripe";

const drawnFrom = (lot, draws) => sum(draws.flat().flatMap(([id, credits]) => (id === lot.id ? credits : [])));

/** Every credit was bought or given, and is now spent, held, expired, taken back or in the balance. */
export function* creditsAddUp({ stripe, tables, tenant, answers, now }) {
  const { purchase: bought = [], gift: given = [] } = Object.groupBy(tables.credit_lots, (lot) => lot.kind);
  const packs = stripe.invoices.filter(({ parent, status }) => !parent?.subscription_details && status === "paid");
  yield* same(
    "lots bought",
    bought.map((lot) => [lot.invoice_id, Number(lot.credits)]).sort(),
    packs.map(({ id }) => [id, PACK.credits]).sort(),
  );
  const [gifts, sure] = [sum(given.map((lot) => lot.credits)), tenant.gifts.filter((gift) => gift.sure)];
  if (gifts < sum(sure.map((gift) => gift.credits)) || gifts > sum(tenant.gifts.map((gift) => gift.credits)))
    yield `${gifts} credits given, for ${JSON.stringify(tenant.gifts)}`;

  const uses = tables.usage_records.filter((row) => !row.refunded_at).map((row) => row.payment ?? {});
  const spent = sum(tables.credit_lots.map((lot) => lot.spent));
  yield* same("credits spent", spent, CREDITS_A_UNIT * sum(uses.map(({ credited = 0 }) => credited)));

  const held = tables.usage_holds.filter((hold) => hold.settled === null && hold.expires_at / 1000 > now);
  const left = tables.credit_lots.map((lot) => {
    if (lot.expires_at && lot.expires_at / 1000 <= now) return 0;
    const pack = packs.find(({ id }) => id === lot.invoice_id);
    const takenBack = pack ? Math.round((lot.credits * pack.wentBack) / pack.total) : 0;
    const taken = drawnFrom(
      lot,
      [...uses, ...held.map((hold) => hold.reserved)].map(({ draws = [] }) => draws),
    );
    return Math.max(0, lot.credits - taken - takenBack);
  });
  yield* same("balance", answers.balance, sum(left));
}
