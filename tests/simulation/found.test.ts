import { expect, test } from "vitest";
import { simulate } from "./run";

// Histories that once broke a property. A failing run prints its own in this form.

/** Three copies, since the fault may be a race. */
async function violationsOf(setting, history) {
  return (await simulate({ setting, histories: Array(3).fill(history) })).flatMap(({ violations }) => violations);
}

test("paidTimeGaveAccess: a year that was paid for, then free time from staff, and a failed renewal", async () => {
  const buy = { action: "buy", price: "team_annual", seats: 3, pay: "authenticates", trialDays: 0, addons: 0 };
  const history = [{ actors: [[buy, { action: "terms", edit: "freeTime" }]] }];
  expect(await violationsOf({ afterRetries: "past_due" }, history)).toEqual([]);
});
