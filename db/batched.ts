import { runAs } from "@/lib/base/operation";
import { outsideTransaction } from "./client";

type Waiting<Item, Result> = {
  item: Item;
  key: string | undefined;
  resolve: (result: Result) => void;
  reject: (error: unknown) => void;
};

/** Two at once let this process prepare one batch while Postgres works on the other. */
const AT_ONCE = 2;
/** A batch costs about as much as this many of its calls. Fewer wait for the one that runs, unless it is slow. */
const WORTH_A_SECOND = 12;
const SLOW_MS = 10;

/**
 * Lets calls that arrive together share one statement or one commit. A batch starts after all of its calls were made,
 * and answers them once it is done, so each call reads fresh data and nothing is acknowledged early. A lone call
 * starts at once. `run` gives one result for each item, in order. Two batches never hold the same key at once.
 */
export function batched<Item, Result>(
  run: (items: Item[]) => Promise<Result[]>,
  most = 200,
  keyOf?: (item: Item) => string,
): (item: Item) => Promise<Result> {
  let waiting: Waiting<Item, Result>[] = [];
  let running = 0;
  let slow = 0;
  const inUse = new Set<string>();
  const isFree = ({ key }: Waiting<Item, Result>): boolean => key === undefined || !inUse.has(key);

  /** A crowd that finds nothing running goes in two halves, or this process and Postgres would only ever take turns. */
  function take(): Waiting<Item, Result>[] {
    const halved = running === 1 && waiting.length >= 2 * WORTH_A_SECOND;
    const share = halved ? Math.ceil(waiting.length / 2) : most;
    const [batch, left]: [typeof waiting, typeof waiting] = [[], []];
    const keys = new Set<string | undefined>();
    for (const call of waiting) {
      const fits = batch.length < share || (call.key !== undefined && keys.has(call.key));
      const taken = fits && batch.length < most && isFree(call);
      (taken ? batch : left).push(call);
      if (taken) keys.add(call.key);
    }
    waiting = left;
    return batch;
  }

  async function work(): Promise<void> {
    const batch = take();
    for (const { key } of batch) if (key !== undefined) inUse.add(key);
    let late = false;
    const timer = setTimeout(() => {
      late = true;
      slow++;
      schedule();
    }, SLOW_MS);
    try {
      if (batch.length === 0) return;
      const results = await runAs({ type: "system" }, () => run(batch.map(({ item }) => item)));
      for (const [place, { resolve }] of batch.entries()) resolve(results[place] as Result);
    } catch (error) {
      for (const { reject } of batch) reject(error);
    } finally {
      for (const { key } of batch) if (key !== undefined) inUse.delete(key);
      clearTimeout(timer);
      if (late) slow--;
      running--;
      schedule();
    }
  }

  let scheduled = false;
  function schedule(): void {
    if (scheduled || running >= AT_ONCE || !waiting.some(isFree)) return;
    if (running > slow && waiting.length < WORTH_A_SECOND) return;
    scheduled = true;
    outsideTransaction(() =>
      setImmediate(() => {
        scheduled = false;
        running++;
        void work();
        schedule();
      }),
    );
  }

  return (item) =>
    new Promise((resolve, reject) => {
      waiting.push({ item, key: keyOf?.(item), resolve, reject });
      schedule();
    });
}
