import fc from "fast-check";
import { meanwhile, pick, record, THEMES, weighted } from "./steps";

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
);

const turn = (first, second) =>
  record({
    actors: fc.tuple(first, second),
    fault,
    delivery: pick("prompt", "prompt", "prompt", "repeated", "delayed", "reordered", "lossy", "dropped"),
  });

/** One tenant's life: in each round two actors take their steps at once, under one fault and one kind of delivery. */
const history = fc.oneof(
  ...THEMES.map(({ buy, next, later }) => {
    const steps = (minLength, maxLength) => fc.array(later, { minLength, maxLength });
    const first = fc.tuple(buy, next, steps(0, 1)).map(([bought, then, more]) => [bought, then, ...more]);
    const round = turn(steps(1, 3), steps(0, 1));
    return fc.tuple(turn(first, fc.array(meanwhile, { maxLength: 1 })), round, round);
  }),
);

/** A setting leaves out whatever is as it is here. */
export const PLAIN = {
  mode: "organization",
  tax: false,
  increases: "invoice_now",
  reductions: "period_end",
  afterRetries: "cancel",
  writesOff: false,
  reconcileEarly: false,
  weather: ["calm", "calm", "calm"],
  deploy: null,
  lagsIn: null,
  days: [3, 32, 30],
};

const seldom = (usual, ...others) => pick(usual, usual, usual, ...others);
const weather = pick("calm", "calm", "calm", "faults", "faults", "faults", "cuts", "stall");

/** What the histories of one world share. The clock moves after each round; a month and a bit passes a renewal. */
const setting = record({
  mode: pick(...Array(5).fill("organization"), "member"),
  tax: seldom(false, true),
  increases: seldom("invoice_now", "next_invoice"),
  reductions: seldom("period_end", "now"),
  afterRetries: pick("cancel", "cancel", "unpaid", "past_due"),
  writesOff: pick(false, true),
  reconcileEarly: pick(false, false, true),
  weather: fc.tuple(weather, weather, weather),
  deploy: fc.oneof(fc.constant(null), record({ round: pick(1, 2), change: pick("raise", "migrate", "rename") })),
  lagsIn: seldom(null, 0, 1, 2),
  days: fc
    .tuple(pick(3, 12, 27, 33, 33, 36, 40, 55), pick(3, 7, 12, 24, 24, 32), pick(2, 9, 24, 32))
    .map(([first, second, third]) => [first, second, Math.max(third, 33 - first - second)]),
});

const draw = (arbitrary, seed, numRuns) => fc.sample(arbitrary, { seed, numRuns, unbiased: true });

/** Numbers from 0 to 1, for the small choices that are made as a world runs. */
export function chances(seed) {
  const drawn = draw(fc.nat(999), seed, 4096);
  let next = 0;
  return () => drawn[next++ % drawn.length] / 1000;
}

export function planWorld(seed, count) {
  return { seed, setting: draw(setting, seed, 1)[0], histories: draw(history, seed, count) };
}
