import { expect, test } from "vitest";
import { batched } from "@/db/batched";

async function batchesOf(items, keyOf, most = 100) {
  const batches = [];
  const call = batched(
    async (batch) => {
      batches.push(batch);
      await new Promise((resolve) => setTimeout(resolve, 1));
      return batch.map((item) => -item);
    },
    most,
    keyOf,
  );
  expect(await Promise.all(items.map(call))).toEqual(items.map((item) => -item));
  return batches;
}

const upTo = (count) => Array.from({ length: count }, (_, n) => n + 1);

test("a few calls share one batch, and a crowd goes in two halves", async () => {
  expect(await batchesOf(upTo(10))).toEqual([upTo(10)]);
  expect(await batchesOf(upTo(32))).toEqual([upTo(16), upTo(32).slice(16)]);
});

test("halving keeps the calls for one key together and in order", async () => {
  expect(await batchesOf(upTo(32), () => "one")).toEqual([upTo(32)]);
  const [first, second] = await batchesOf(upTo(32), (item) => String(item % 31));
  expect([first, second]).toEqual([[...upTo(16), 32], upTo(31).slice(16)]);
});

test("no batch passes its most", async () => {
  const batches = await batchesOf(upTo(32), () => "one", 20);
  expect(batches).toEqual([upTo(20), upTo(32).slice(20)]);
});
