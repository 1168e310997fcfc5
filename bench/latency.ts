import { setTimeout as sleep } from "node:timers/promises";
import { Client } from "undici";
import { CALLERS, type Effort, latencies, percentile } from "./measure";
import type { Stage } from "./stage";
import { type Visitor, visit } from "./visitor";

const BUYERS = 100;
const STALL_MS = 600_000;

const ms = (times: number[], share: number): number => Number(percentile(times, share).toFixed(1));

/** A buyer who tries Checkout again, a second after each refusal. `fetch` would hold up the callers that are being timed. */
async function keepTrying({ app, authorization }: Visitor, tenant: string, signal: AbortSignal): Promise<void> {
  const client = new Client(app.url);
  const request = {
    path: "/api/billing/checkout",
    method: "POST",
    body: '{"price_id":"team_monthly"}',
    headers: { authorization, "tenant-id": tenant },
    signal,
  };
  while (!signal.aborted) {
    const reply = await client.request(request).catch(() => null);
    if (reply && reply.statusCode !== 503)
      throw new Error(`Checkout answered ${reply.statusCode} while Stripe was stalled.`);
    await reply?.body.dump().catch(() => null);
    await sleep(1000);
  }
  await client.destroy();
}

export async function benchLatency(stage: Stage, { seconds, rounds }: Effort): Promise<Record<string, number>> {
  const visitor = await visit(stage, "small");
  const { app, get, check, use, authorization } = visitor;
  const buyers = Array.from({ length: BUYERS }, (_, n) => `buyer${n}`);
  for (const id of buyers)
    await get(`/api/v1/tenants/${id}`, { method: "PUT", body: '{"name":"Buyer"}', headers: { authorization } });
  for (const warm of [check, use]) await latencies(seconds, CALLERS, warm);
  const alone = {
    lone_check_p50_ms: ms(await latencies(seconds, 1, check), 0.5),
    lone_use_p50_ms: ms(await latencies(seconds, 1, use), 0.5),
  };
  const calm = await latencies(seconds * rounds, CALLERS, check);

  await stage.sandbox.ask(STALL_MS);
  const stop = new AbortController();
  const trying = Promise.all(buyers.map((id) => keepTrying(visitor, id, stop.signal)));
  const stalled = await latencies(seconds * rounds, CALLERS, check);
  stop.abort();
  await trying;
  await app.stop();
  await stage.sandbox.ask(0);
  return { ...alone, check_p99_ms_calm: ms(calm, 0.99), check_p99_ms_stalled: ms(stalled, 0.99) };
}
