export const CALLERS = 32;
/** The default, both of Tollgate and of the peers' driver. */
export const POOL_SIZE = 10;

export type Effort = { seconds: number; rounds: number; purchases: number; samples: number; soakSeconds: number };
export type Pair = { ours: number; against: number; ratio: number };
export type Results = { pairs?: Record<string, Pair>; figures?: Record<string, unknown> };

export function percentile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1] ?? Number.NaN;
}

export function pick(count: number): number {
  return 1 + Math.floor(Math.random() * count);
}

/** Calls a second, from callers that each wait for their answer. */
export async function rate(seconds: number, call: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  let calls = 0;
  const caller = async (): Promise<void> => {
    for (; performance.now() - start < seconds * 1000; calls++) await call();
  };
  await Promise.all(Array.from({ length: CALLERS }, caller));
  return calls / ((performance.now() - start) / 1000);
}

/** The milliseconds that each call took, from callers that each wait for their answer. */
export async function latencies(seconds: number, callers: number, call: () => Promise<unknown>): Promise<number[]> {
  const [times, end] = [[] as number[], performance.now() + seconds * 1000];
  const caller = async (): Promise<void> => {
    for (let start = performance.now(); start < end; start = performance.now()) {
      await call();
      times.push(performance.now() - start);
    }
  };
  await Promise.all(Array.from({ length: callers }, caller));
  return times;
}

export async function eachByCallers<T>(items: T[], call: (item: T) => Promise<unknown>): Promise<void> {
  const queue = items.values();
  const caller = async (): Promise<void> => {
    for (const item of queue) await call(item);
  };
  await Promise.all(Array.from({ length: CALLERS }, caller));
}

/** The sides take turns, and swap who goes first. The first round warms up, and is not counted. */
export async function compare(
  rounds: number,
  ours: () => Promise<number>,
  against: () => Promise<number>,
): Promise<Pair> {
  const sides = [ours, against].map((run) => ({ run, rates: [] as number[] }));
  for (let round = 0; round <= rounds; round++) {
    for (const { run, rates } of round % 2 ? sides.toReversed() : sides) rates.push(await run());
  }
  const [own = 0, other = 0] = sides.map(({ rates }) => percentile(rates.slice(1), 0.5));
  return { ours: Math.round(own), against: Math.round(other), ratio: Number((own / other).toFixed(2)) };
}

export async function p95(
  samples: number,
  work: () => Promise<unknown>,
  before?: () => Promise<unknown>,
): Promise<number> {
  const times: number[] = [];
  for (let sample = -3; sample < samples; sample++) {
    await before?.();
    const start = performance.now();
    await work();
    if (sample >= 0) times.push(performance.now() - start);
  }
  return Math.round(percentile(times, 0.95));
}
