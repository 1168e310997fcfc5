import fc from "fast-check";
import { PRICES } from "./terms";

const ROUNDS = 3;

const weighted = (...pairs) => fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const pick = (...values) => fc.constantFrom(...values);
const record = (fields) => fc.record(fields, { noNullPrototype: true });
const step = (action, fields = {}) => record({ action: fc.constant(action), ...fields });

const price = pick(...Object.keys(PRICES), "team_monthly", "business_monthly");
const seats = fc.integer({ min: 1, max: 6 });
const buy = step("buy", { price, seats, card: pick(...Array(8).fill("good"), "declined", "authenticates") });
const use = step("use", { quantities: fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 2, maxLength: 4 }) });
const invite = step("invite", { people: fc.integer({ min: 1, max: 3 }) });

const anyStep = weighted(
  [2, buy],
  [6, step("change", { to: fc.oneof(seats, price), clicks: pick(1, 1, 2) })],
  [2, step("cancel")],
  [1, step("resume")],
  [3, step("portal", { edit: pick("cancel", "renew", "confirm", "confirm"), seats })],
  [4, step("dashboard", { edit: pick("seats", "seats", "price", "cancel", "pause", "unpause"), seats, price })],
  [4, step("card", { card: pick("failsLater", "failsLater", "authenticates", "good") })],
  [1, step("payInvoice")],
  [2, invite],
  [4, use],
);

const fault = weighted(
  [10, fc.constant(null)],
  [
    9,
    record({
      kind: pick("rate_limit", "server_error", "lose_reply", "lose_reply"),
      on: pick("write", "write", "read"),
      // The SDK tries three times, so the last of these reaches the app.
      times: pick(1, 1, 4),
    }),
  ],
  [2, record({ kind: fc.constant("cut_connection"), afterMs: fc.nat(3000) })],
);

const turn = (first, second) =>
  record({
    actors: fc.tuple(first, second),
    fault,
    delivery: pick("prompt", "prompt", "repeated", "delayed", "reordered", "lossy", "dropped"),
  });
const steps = (minLength) => fc.array(anyStep, { minLength, maxLength: minLength + 1 });
const opening = turn(fc.tuple(buy), fc.array(fc.oneof(buy, use, invite), { maxLength: 1 }));

/** One tenant's life: in each round two actors take their steps at once, under one fault and one kind of delivery. */
const history = fc.tuple(opening, ...Array(ROUNDS - 1).fill(turn(steps(1), steps(0))));

/** What the histories of one world share. The clock moves after each round; a month and a bit passes a renewal. */
const setting = record({
  days: fc
    .tuple(pick(0, 3, 12, 27), pick(27, 32, 34, 36, 40), pick(41, 55, 64, 66, 72))
    .map((reached) => reached.map((day, round) => day - (reached[round - 1] ?? 0))),
  reconcileEarly: pick(false, false, true),
  afterRetries: pick("cancel", "unpaid", "past_due"),
});

export function planWorld(seed, count) {
  const draw = (arbitrary, numRuns) => fc.sample(arbitrary, { seed, numRuns, unbiased: true });
  const chances = draw(fc.nat(999), 4096);
  let drawn = 0;
  const random = () => chances[drawn++ % chances.length] / 1000;
  return { ...draw(setting, 1)[0], histories: draw(history, count), random };
}
