import { setTimeout as sleep } from "node:timers/promises";
import { count } from "./tally";

export const OBSERVER = "simulation";

async function cutConnection({ sql }, { afterMs }) {
  await sleep(afterMs);
  const cut = await sql`
    select pg_terminate_backend(pid) from (
      select pid from pg_stat_activity
      where datname = current_database() and usename = current_user and application_name <> ${OBSERVER}
      order by state = 'idle', random() limit 2) victims`;
  count("faults: connections cut", cut.length);
}

/** A fault names the tenant's own objects where Stripe's paths allow it. Otherwise it hits whoever comes first. */
function targetOf({ customerId, subscription }, on) {
  if (on === "read") return { method: "GET", path: new RegExp(customerId ?? "/search") };
  const own = subscription ? `${subscription.id}|schedules|meter_events|/pay$` : "/customers$|/checkout/sessions$";
  return { method: "POST", path: new RegExp(own) };
}

export async function inject(run, tenant, fault) {
  if (!fault) return;
  if (fault.kind === "cut_connection") return cutConnection(run, fault);
  const { kind, on, times } = fault;
  const { path, method } = targetOf(tenant, on);
  const matches = path[Symbol.search].bind(path);
  // The sandbox takes the first fault whose path matches, so a match is a hit.
  path[Symbol.search] = (text) => {
    const at = matches(text);
    if (at >= 0) count(`faults: ${kind} on ${on}`);
    return at;
  };
  run.world.sandbox.addFault({ kind, times, method, path });
}

/** Holds back some of Stripe's replies, so that an older read can arrive after a newer one. Gives how to stop. */
export function varyLatency({ world, random }) {
  const timer = setInterval(() => world.sandbox.setLatency(random() < 0.05 ? 150 : 0), 10);
  return () => {
    clearInterval(timer);
    world.sandbox.setLatency(0);
  };
}
