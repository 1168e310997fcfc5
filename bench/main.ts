import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { ensureBuilt } from "@/cli/build";
import type { Stop } from "@/cli/lifetime";
import { log } from "@/lib/base/log";
import { fill } from "./fill";
import { benchCredits, benchHttp, benchMemory, benchPages } from "./http";
import { benchLatency } from "./latency";
import type { Effort, Pair, Results } from "./measure";
import { setStage } from "./stage";
import { benchConsume, benchScale, SIZES } from "./usage";
import { benchWebhooks } from "./webhooks";

const TARGETS: Record<string, number> = {
  consume_http: 1,
  consume_spread: 1.3,
  consume_hot: 5,
  webhook_ack: 3,
  webhook_settle: 1.5,
  check_http: 5,
  scale: 0.8,
};
const FULL: Effort = { seconds: 2, rounds: 5, purchases: 500, samples: 60, soakSeconds: 300 };
const QUICK: Effort = { seconds: 0.4, rounds: 1, purchases: 60, samples: 12, soakSeconds: 0 };

const { values: flags } = parseArgs({
  options: { quick: { type: "boolean" }, json: { type: "boolean" }, only: { type: "string" } },
});
const effort = flags.quick ? QUICK : FULL;
const wanted = (part: string): boolean => flags.only?.split(",").includes(part) ?? true;
const print = console.log;
console.log = console.error;
log.level = process.env.LOG_LEVEL = "silent";

const pairs: Record<string, Pair> = {};
const figures: Record<string, unknown> = {};

function report(results: Results): void {
  Object.assign(pairs, results.pairs);
  Object.assign(figures, results.figures);
  const say = flags.json ? console.error : print;
  for (const [name, { ours, against, ratio }] of Object.entries(results.pairs ?? {}))
    say(`${name.padEnd(17)} ${ours}/s against ${against}/s: ${ratio}x`);
  for (const [name, figure] of Object.entries(results.figures ?? {})) say(`${name}: ${JSON.stringify(figure)}`);
}

const stops: Stop[] = [];
try {
  const onStop = (stop: Stop): void => void stops.push(stop);
  if (["check", "latency", "credits", "pages", "memory"].some(wanted)) await ensureBuilt(onStop);
  const stage = await setStage(["small", "large", "hooks"], onStop);
  for (const [size, count] of Object.entries(SIZES)) {
    await stage.use(size);
    if (size === "small" || ["scale", "pages", "memory"].some(wanted)) await fill(count);
  }
  const parts: Record<string, () => Promise<Results>> = {
    scale: async () => ({ pairs: await benchScale(stage, effort) }),
    consume: async () => ({ pairs: await benchConsume(stage, effort) }),
    check: async () => ({ pairs: await benchHttp(stage, effort) }),
    latency: async () => ({ figures: await benchLatency(stage, effort) }),
    credits: async () => ({ figures: { credit_uses_per_second: await benchCredits(stage, effort) } }),
    pages: async () => ({ figures: await benchPages(stage, effort) }),
    webhooks: () => benchWebhooks(stage, effort),
    memory: async () => (effort.soakSeconds > 0 ? { figures: { resident_mb: await benchMemory(stage, effort) } } : {}),
  };
  for (const [name, run] of Object.entries(parts).filter(([part]) => wanted(part))) {
    console.error(`Measuring: ${name}, ${Math.round(process.uptime())} seconds in`);
    report(await run());
  }
} finally {
  for (const stop of stops.reverse()) await stop();
}

const ratios: Record<string, number> = {};
for (const [name, { ratio }] of Object.entries(pairs)) {
  const key = name.startsWith("scale") ? "scale" : name;
  ratios[key] = Math.min(ratios[key] ?? ratio, ratio);
}
const missed = Object.keys(ratios).filter((name) => (ratios[name] ?? 0) < (TARGETS[name] ?? 0));
const machine = `${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}`;
if (flags.json)
  print(
    JSON.stringify({ machine, quick: Boolean(flags.quick), ratios, missed, per_second: pairs, ...figures }, null, 2),
  );
else
  print(
    `${machine}\n${missed.length > 0 ? `Missed: ${missed.join(", ")}` : "Every ratio measured reaches its target."}`,
  );
process.exit(0);
