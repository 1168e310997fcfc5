import { setTimeout as sleep } from "node:timers/promises";
import postgres from "postgres";
import { ACCOUNT_MAIL } from "@/lib/rules/catalog/mail-types";
import { DAY, ok } from "../support/client";
import { makeWorld } from "../support/world";
import { act } from "./actions";
import { check } from "./check";
import { inject, OBSERVER, startWeather } from "./faults";
import { makeGoods, readPrices } from "./goods";
import { hurryJobs, lagWorkers, letWorkersCatchUp } from "./haste";
import { chances, PLAIN } from "./histories";
import { startProcesses } from "./processes";
import { startRelay } from "./relay";
import { count } from "./tally";
import { newTenant } from "./tenants";
import { editCatalog } from "./terms";

/** Keeps the checks clear of the instants at which a renewal is drafted and charged. */
const HOURS_ASIDE = 5 * 3600;
/** Few enough that nobody is refused for the length of the queue. */
const TENANTS_AT_ONCE = 10;

async function settle({ world, relay, sql }) {
  for (let calm = 0, deadline = Date.now() + 90_000; calm < 2; await sleep(25)) {
    await world.sandbox.settle();
    calm = (await relay.flush()) || (await hurryJobs(sql)) > 0 ? 0 : calm + 1;
    if (Date.now() < deadline) continue;
    const jobs = await sql`select name, state, data, output from pgboss.job where state < 'completed'`;
    throw new Error(`The world did not settle: ${JSON.stringify(jobs)}`);
  }
}

async function playTurn(run, tenant) {
  const { actors = [], fault, delivery = "prompt" } = tenant.history[run.round.number] ?? {};
  tenant.delivery = delivery;
  tenant.log.push(`round ${JSON.stringify(run.round)}: events ${delivery}, fault ${JSON.stringify(fault)}`);
  inject(run, tenant, fault);
  await Promise.all(actors.map((steps) => act(run, tenant, steps)));
}

async function playRound(run) {
  const endWeather = startWeather(run);
  if (run.round.lagging) lagWorkers();
  const waiting = run.tenants.values();
  const playAll = async () => {
    for (const tenant of waiting) await playTurn(run, tenant);
  };
  await Promise.all(Array.from({ length: TENANTS_AT_ONCE }, playAll));
  if (!run.round.lagging) await settle(run);
  await endWeather();
  await (run.round.lagging ? run.world.sandbox.settle() : settle(run));
}

async function passDays(run, days) {
  const seconds = days * DAY + HOURS_ASIDE;
  for (const tenant of run.tenants) {
    tenant.log.push(`${days} days pass`);
    // What it would have put right before a renewal, it now cannot.
    if (run.round.lagging || tenant.missedEvents) tenant.behindAfter.push(run.round.number);
  }
  // The app tells by the wall clock how long Stripe will know a meter event again.
  await run.sql`update meter_reports set batched_at = batched_at - ${seconds} * interval '1 second' where status = 'pending'`;
  run.offset += seconds;
  run.starts.push(Math.floor(Date.now() / 1000) + run.offset);
  ok(await run.world.control("clock/advance", { seconds }));
  letWorkersCatchUp();
  await run.processes.newest.sweep();
}

async function deploy(run, change) {
  await run.processes.beginDeploy(change, run.relay);
  run.goods.prices = await readPrices(run.world.stripe);
  run.raised = change !== "rename";
}

/** A tenant that lost no event must be right without reconciliation, which would otherwise hide its faults. */
const unharmed = ({ tenants }) => tenants.filter((tenant) => !tenant.missedEvents);

async function repair(run) {
  const { drift, failures } = await run.processes.newest.reconcile();
  if (failures.length > 0) throw new Error(`Reconciliation failed: ${JSON.stringify(failures)}`);
  count("repairs: drifted tenants", drift.length);
  for (const tenant of run.tenants) Object.assign(tenant, { missedEvents: false, delivery: "prompt" });
  await settle(run);
}

/** Ends the subscriptions that have had overage, so that no unit can still be waiting for its invoice. */
async function windUp(run) {
  const billed = run.tenants.filter((tenant) => tenant.checks.at(-1)?.hasOverage && !tenant.violations);
  for (const tenant of billed) await act(run, tenant, [{ action: "cancelNow" }]);
  await settle(run);
  await passDays(run, 0);
  await settle(run);
  await check(run, billed);
}

async function play(run) {
  const { days, weather, lagsIn, deploy: planned, reconcileEarly } = run.setting;
  for (const [number, span] of days.entries()) {
    const deploying = planned?.round === number;
    if (deploying) await deploy(run, planned.change);
    run.round = { number, weather: weather[number], lagging: lagsIn === number };
    await playRound(run);
    if (!run.round.lagging) await check(run, unharmed(run));
    if (!run.round.lagging && reconcileEarly && number === 1) await repair(run);
    if (deploying) await run.processes.finishDeploy();
    await passDays(run, span);
  }
  run.round = { number: days.length, weather: "calm" };
  await settle(run);
  await check(run, unharmed(run));
  const harmed = run.tenants.filter((tenant) => tenant.missedEvents);
  await repair(run);
  await check(run, harmed);
  await windUp(run);
}

async function prepare(run, histories, stops) {
  const { world, setting } = run;
  run.sql = postgres(process.env.DATABASE_URL, { max: 2, connection: { application_name: OBSERVER } });
  stops.push(() => run.sql.end());
  run.processes = await startProcesses(world, run.random);
  stops.push(run.processes.stop, letWorkersCatchUp);
  run.goods = await makeGoods(world);
  run.tenants = await Promise.all(histories.map((history) => newTenant(run, history)));
  run.customerOf = async (tenant) => {
    tenant.customerId ??= (await run.sql`select id from customers where tenant_id = ${tenant.id}`)[0]?.id;
    return tenant.customerId;
  };
  const retries = { after_retries: setting.afterRetries, uncollectible_after_retries: setting.writesOff };
  ok(await world.control("settings", retries));
  run.relay = await startRelay(run);
  stops.push(run.relay.stop);
}

/** Plays the histories side by side in a new world. Gives those that went wrong, with their violations and what led to them. */
export async function simulate({ seed = 1, histories, ...plan }) {
  const setting = { ...PLAIN, ...plan.setting };
  const world = makeWorld({
    // Mail is queued and its job runs, but nothing is rendered.
    catalog: (catalog) => editCatalog(Object.assign(catalog, { mail: { off: [...ACCOUNT_MAIL] } }), setting),
    settings: { SUBSCRIPTION_MODE: setting.mode, STRIPE_BULK_RATE: "10000", API_RATE_LIMIT: "100000" },
  });
  const stops = [world.close];
  const run = {
    world,
    setting,
    random: chances(seed),
    offset: 0,
    starts: [0],
    raised: false,
    round: { weather: "calm" },
  };
  try {
    await world.open();
    await prepare(run, histories, stops);
    await play(run);
    return run.tenants.flatMap(({ history, violations, story }) => (violations ? { history, violations, story } : []));
  } finally {
    for (const stop of stops.reverse()) await stop();
  }
}
