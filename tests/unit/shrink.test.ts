import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { planWorld } from "../simulation/histories";
import { MUTATIONS } from "../simulation/mutations";
import { asTest, shrink, stepsIn } from "../simulation/shrink";

/** A world in which, with tax, any use after a purchase is a fault. */
async function play({ setting, histories }) {
  return histories.flatMap((history) => {
    const actions = stepsIn(history).map(({ action }) => action);
    return setting.tax && /buy.*use/.test(actions.join()) ? { history, violations: ["aPromise: broken"] } : [];
  });
}

test("a failing history shrinks to the steps and the setting that its fault needs, and prints as a test", async () => {
  const plan = planWorld(1, 40);
  plan.setting.tax = true;
  const failure = (await play(plan)).find(({ history }) => stepsIn(history).length > 7);
  const shrunk = await shrink(play, plan, failure);
  expect(stepsIn(shrunk.history).map(({ action }) => action)).toEqual(["buy", "use"]);

  const source = asTest(shrunk).replace(/.*\n/, "");
  const replayed = [];
  const violationsOf = async (setting, history) => play({ setting, histories: [history] });
  await new Function("test", "expect", "violationsOf", `return ${source}`)(
    (_, body) => body(),
    (found) => ({ toEqual: () => replayed.push(...found) }),
    violationsOf,
  );
  expect(replayed).toHaveLength(1);
  expect(source).not.toMatch(/weather|deploy|fault|delivery/);
});

test.each(Object.entries(MUTATIONS))("the mutation %s still fits the code", (_, { edits }) => {
  for (const [file, from] of edits) expect(readFileSync(file, "utf8")).toContain(from);
});
