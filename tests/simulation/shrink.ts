import { isDeepStrictEqual } from "node:util";
import { PLAIN } from "./histories";

// A world costs seconds to make and little to fill, so each world tries many simpler histories side by side.
// fast-check's own shrinking would make a world for each.

const ROOM = 40;
const propertyOf = (violation) => violation.split(":", 1)[0];
export const stepsIn = (history) => history.flatMap(({ actors = [] }) => actors.flat());

/** Each takes one thing out of a history. They name it by identity, so that they can be applied one after another. */
function simplificationsOf(history) {
  const inRound = (number, edit) => (all) => all.map((round, at) => (at === number ? edit(round) : round));
  const without = (step) => (all) =>
    all.map((round) => ({ ...round, actors: round.actors.map((steps) => steps.filter((each) => each !== step)) }));
  const calmer = history.flatMap(({ actors, fault, delivery = "prompt" }, number) => [
    ...(fault ? [inRound(number, ({ fault: _, ...round }) => round)] : []),
    ...(delivery !== "prompt" ? [inRound(number, ({ delivery: _, ...round }) => round)] : []),
    ...(actors.filter((steps) => steps.length > 0).length > 1
      ? [inRound(number, (round) => ({ ...round, actors: [round.actors.flat()] }))]
      : []),
  ]);
  return [...stepsIn(history).toReversed().map(without), ...calmer];
}

/** Each history is played as often as there is room for, since a race may need several tries. */
async function failing({ simulate, ...plan }, histories, property) {
  const copies = Math.min(6, Math.max(1, Math.floor(ROOM / histories.length)));
  const failures = await simulate({ ...plan, histories: histories.flatMap((history) => Array(copies).fill(history)) });
  const alike = failures.filter(({ violations }) => violations.map(propertyOf).includes(property));
  return histories.filter((history) => alike.some((failure) => failure.history === history));
}

async function shrinkHistory(plan, history, property) {
  const edits = simplificationsOf(history);
  const singles = edits.map((edit) => edit(history));
  const stillFail = singles.length > 0 ? await failing(plan, singles, property) : [];
  if (stillFail.length === 0) return history;
  // What could go alone may go together. The longest run of them that still fails is kept.
  let combined = history;
  const runs = edits.filter((_, at) => stillFail.includes(singles[at])).map((edit) => (combined = edit(combined)));
  const shortest = (runs.length > 1 && (await failing(plan, runs, property)).at(-1)) || runs[0];
  return shrinkHistory(plan, shortest, property);
}

async function shrinkSetting(plan, history, property) {
  let { setting } = plan;
  const unusual = Object.keys(setting).filter((key) => key !== "days" && !isDeepStrictEqual(setting[key], PLAIN[key]));
  for (const keys of [unusual, ...unusual.map((key) => [key])]) {
    const plainer = Object.fromEntries(Object.entries(setting).filter(([key]) => !keys.includes(key)));
    const tried = keys.some((key) => key in setting);
    if (tried && (await failing({ ...plan, setting: plainer }, [history], property)).length > 0) setting = plainer;
  }
  return Object.fromEntries(Object.entries(setting).filter(([key, value]) => !isDeepStrictEqual(value, PLAIN[key])));
}

/** The plainest world and the shortest history that were found to break the same property. */
export async function shrink(simulate, { seed, setting: drawn }, { history, violations }) {
  const plan = { simulate, seed, setting: drawn };
  const property = propertyOf(violations[0]);
  const setting = await shrinkSetting(plan, history, property);
  return { property, setting, history: await shrinkHistory({ ...plan, setting }, history, property) };
}

export function asTest({ property, setting, history }) {
  const rounds = history.map(({ actors, fault, delivery }) => ({
    actors: actors.filter((steps) => steps.length > 0),
    fault: fault ?? undefined,
    delivery: delivery === "prompt" ? undefined : delivery,
  }));
  const kept = rounds.slice(0, rounds.findLastIndex(({ actors }) => actors.length > 0) + 1);
  const source = (value) => JSON.stringify(value).replace(/"(\w+)":/g, "$1: ");
  return [
    `Shrunk to ${stepsIn(history).length} steps. For tests/simulation/found.test.ts:`,
    `test("${property}", async () => {`,
    `  const history = [${kept.map((round) => `\n    ${source(round)},`).join("")}\n  ];`,
    `  expect(await violationsOf(${source(setting)}, history)).toEqual([]);`,
    "});",
  ].join("\n");
}
