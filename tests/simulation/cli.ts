import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { InvalidArgumentError, program } from "commander";
import { MUTATIONS } from "./mutations";

function wholeNumber(text) {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError("Use a whole number from 1.");
  return text;
}

const { runs, seed, mutate } = program
  .name("npm run simulate --")
  .option("--runs <number>", "how many histories to play", wholeNumber, "400")
  .option("--seed <number>", "the seed of the first world; each further world takes the next", wholeNumber, "1")
  .option("--mutate", "take out each safeguard in turn, and fail unless the simulation notices")
  .parse()
  .opts();

function simulate(stdio, mutation = "") {
  const vitest = join(import.meta.dirname, "../../node_modules/vitest/vitest.mjs");
  const env = { ...process.env, SIMULATION_RUNS: runs, SIMULATION_SEED: seed, SIMULATION_MUTATION: mutation };
  const args = [vitest, "run", "--config", join(import.meta.dirname, "vitest.config.ts")];
  return spawnSync(process.execPath, args, { env, stdio, encoding: "utf8", maxBuffer: 2 ** 28 });
}

function isCaught([name, { caughtBy }]) {
  const { stdout, stderr } = simulate("pipe", name);
  const violation = new RegExp(`(${caughtBy.source}): .*`).exec(stderr)?.[0];
  const histories = /histories (\d+)/.exec(stdout)?.[1];
  if (violation) console.log(`${name}: caught within ${histories} histories\n  ${violation.slice(0, 200)}`);
  else console.log(`${stdout}${stderr}\n${name}: NOT caught`);
  return Boolean(violation);
}

const passed = mutate ? Object.entries(MUTATIONS).map(isCaught).every(Boolean) : simulate("inherit").status === 0;
process.exitCode = passed ? 0 : 1;
