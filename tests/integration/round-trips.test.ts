import { expect, test } from "vitest";
import { transaction } from "@/db/client";
import { prepared } from "@/db/statements";
import { inTwoTrips } from "@/db/two-trips";
import { ok } from "../support/client";
import { useWorld } from "../support/world";

const world = useWorld();
const write = (key) => prepared("insert into rate_limits (key, count, ends_at) values ($1, 1, now())", key);
const stored = async (prefix) => (await prepared("select 1 from rate_limits where key like $1", `${prefix}%`)).length;

function writing(prefix, last) {
  return inTwoTrips(async () => {
    await write(`${prefix}:first`);
    await write(`${prefix}:between`);
    return { result: "done", finish: () => Promise.all([write(`${prefix}:last`), last()]) };
  });
}

test("a transaction of two trips stores all of its statements", async () => {
  expect(await writing("whole", () => null)).toBe("done");
  expect(await stored("whole")).toBe(3);
});

test("it stores none if Postgres refuses the last, which travels with the commit", async () => {
  await expect(writing("refused", () => write("refused:first"))).rejects.toMatchObject({ code: "23505" });
  expect(await stored("refused")).toBe(0);
});

test("it stores none if the last cannot be made, and gives its connection back", async () => {
  for (let attempt = 0; attempt < 25; attempt++)
    await expect(writing("thrown", () => JSON.parse("{"))).rejects.toThrow(SyntaxError);
  expect(await stored("thrown")).toBe(0);
});

test("it does not report as stored what a swallowed failure rolled back", async () => {
  const work = async () => {
    await write("swallowed");
    await write("swallowed").catch(() => null);
    return { result: "done", finish: () => Promise.resolve() };
  };
  await expect(inTwoTrips(work)).rejects.toThrow("rolled");
});

test("more open transactions than the gate has connections hold up no check or use", async () => {
  const tenant = await world.tenant();
  const { promise: end, resolve } = Promise.withResolvers();
  const open = Array.from({ length: 30 }, () => transaction(() => end));
  ok(await tenant.v1("GET", "/entitlements"));
  ok(await tenant.use("fix"));
  resolve();
  await Promise.all(open);
});
