import { spawn } from "node:child_process";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { InvalidArgumentError, Option, program } from "commander";
import { MUTATIONS } from "./mutations";

function wholeNumber(text) {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError("Use a whole number from 1.");
  return text;
}

const { runs, seed, mutate, shrink } = program
  .name("npm run simulate --")
  .option("--runs <number>", "how many histories to play", wholeNumber, "400")
  .option("--seed <number>", "the seed of the first world; each further world takes the next", wholeNumber, "1")
  .option("--no-shrink", "print a failing history as it was drawn, and no more")
  .addOption(
    new Option(
      "--mutate [name...]",
      "put each fault in, or those named, and fail unless the simulation notices",
    ).choices(Object.keys(MUTATIONS)),
  )
  .parse()
  .opts();

function simulate(stdio, mutation = "") {
  const vitest = join(import.meta.dirname, "../../node_modules/vitest/vitest.mjs");
  const settings = { RUNS: runs, SEED: seed, MUTATION: mutation, SHRINK: shrink ? "1" : "" };
  const env = Object.fromEntries(Object.entries(settings).map(([name, value]) => [`SIMULATION_${name}`, value]));
  const args = [vitest, "run", "--config", join(import.meta.dirname, "vitest.config.ts")];
  return spawn(process.execPath, args, { env: { ...process.env, ...env, NO_COLOR: "1" }, stdio });
}

async function isCaught(name) {
  const { stdout, stderr } = simulate("pipe", name);
  const output = (await Promise.all([text(stdout), text(stderr)])).join("");
  const violation = new RegExp(`\\b(${MUTATIONS[name].caughtBy.source}): .*`).exec(output)?.[0];
  const [histories, shrunk] = [/histories (\d+)/.exec(output)?.[1], /^Shrunk to .*?^}\);/ms.exec(output)?.[0] ?? ""];
  if (violation) console.log(`${name}: caught within ${histories} histories\n  ${violation.slice(0, 200)}\n${shrunk}`);
  else console.log(`${output}\n${name}: NOT caught`);
  return Boolean(violation);
}

if (!mutate) simulate("inherit").on("close", (code) => process.exit(code ?? 1));
else
  for (const name of mutate === true ? Object.keys(MUTATIONS) : mutate)
    if (!(await isCaught(name))) process.exitCode = 1;
