import { afterAll, expect, test } from "vitest";
import { planWorld } from "./histories";
import { simulate } from "./run";
import { asTest, shrink } from "./shrink";
import { count, summary } from "./tally";

const HISTORIES_PER_WORLD = 40;
const { SIMULATION_RUNS = HISTORIES_PER_WORLD, SIMULATION_SEED = 1, SIMULATION_SHRINK = "1" } = process.env;
const [runs, firstSeed] = [Number(SIMULATION_RUNS), Number(SIMULATION_SEED)];

const worlds = Array.from({ length: Math.ceil(runs / HISTORIES_PER_WORLD) }, (_, n) => ({
  seed: firstSeed + n,
  size: Math.min(HISTORIES_PER_WORLD, runs - n * HISTORIES_PER_WORLD),
}));

test.each(worlds)("seed $seed: $size histories keep every promise", { timeout: 600_000 }, async ({ seed, size }) => {
  const plan = planWorld(seed, size);
  const failures = await simulate(plan);
  count("totals: histories", size);
  const report = failures.map(({ violations, story }) => [...violations, ...story].join("\n  "));
  if (failures.length > 0 && SIMULATION_SHRINK) report.push(asTest(await shrink(simulate, plan, failures[0])));
  if (failures.length > 0) expect.fail(`\n${JSON.stringify(plan.setting)}\n${report.join("\n")}\n`);
});

afterAll(() => void process.stdout.write(`\n${summary()}\n`));
