import { setTimeout as sleep } from "node:timers/promises";
import { act } from "./actions";
import { statesIn } from "./model/stripe";
import { count } from "./tally";

export const OBSERVER = "simulation";

/** A fault names the tenant's own objects where Stripe's paths allow it. Otherwise it hits whoever comes first. */
function targetOf({ customerId, events }, on) {
  if (on === "read") return { method: "GET", path: new RegExp(customerId ?? "/search") };
  const subscription = statesIn(events).at(-1);
  const own = subscription ? `${subscription.id}|schedules|meter_events|/pay$` : "/customers$|/checkout/sessions$";
  return { method: "POST", path: new RegExp(own) };
}

export function inject({ world, round }, tenant, fault) {
  if (!fault || round.weather === "calm") return;
  const { kind, on, times } = fault;
  const { path, method } = targetOf(tenant, on);
  const matches = path[Symbol.search].bind(path);
  // The sandbox takes the first fault whose path matches, so a match is a hit.
  path[Symbol.search] = (text) => {
    const at = matches(text);
    if (at >= 0) count(`faults: ${kind} on ${on}`);
    return at;
  };
  world.sandbox.addFault({ kind, times, method, path });
}

/** Holds back some of Stripe's replies, so that an older read can arrive after a newer one. */
async function varyLatency({ world, random }, until) {
  for (; !until.aborted; await sleep(10)) world.sandbox.setLatency(random() < 0.05 ? 150 : 0);
  world.sandbox.setLatency(0);
}

async function cutConnections({ sql, random }, until) {
  for (await sleep(random() * 600); !until.aborted; await sleep(random() * 1200)) {
    const cut = await sql`
      select pg_terminate_backend(pid) from (
        select pid from pg_stat_activity
        where datname = current_database() and usename = current_user and application_name <> ${OBSERVER}
        order by state = 'idle', random() limit 2) victims`;
    count("faults: connections cut", cut.length);
  }
}

/** Stripe answers nobody until every tenant's check and use have been answered, so one that waited for it would time out. */
async function stall(run) {
  const { world, tenants, random } = run;
  await sleep(random() * 500);
  world.sandbox.setLatency(600_000);
  const waiting = tenants.map((tenant) => tenant.v1("POST", "/sync"));
  // The longer is past the time after which the app takes Stripe to be down.
  await sleep(random() < 0.25 ? 3300 : 500);
  await Promise.all(
    tenants.flatMap((tenant) => [
      tenant.v1("GET", "/entitlements"),
      act(run, tenant, [{ action: "use", quantities: [1] }]),
    ]),
  );
  count("faults: replies stalled", world.sandbox.held());
  await world.control("network", { latency_ms: 0 });
  await Promise.all(waiting);
}

/** Starts the round's weather, and gives how to end it. */
export function startWeather(run) {
  const [{ weather }, ending] = [run.round, new AbortController()];
  count(`rounds: ${weather}`);
  const over = Promise.all([
    Promise.resolve(weather === "stall" && stall(run)).then(() => varyLatency(run, ending.signal)),
    weather === "cuts" && cutConnections(run, ending.signal),
  ]);
  return async () => {
    ending.abort();
    await over;
    run.world.sandbox.clearFaults();
  };
}
