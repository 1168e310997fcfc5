import { randomUUID } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import postgres from "postgres";
import Stripe from "stripe";
import { afterAll, afterEach, beforeAll, inject } from "vitest";
import { parse, stringify } from "yaml";
import { disconnect } from "@/cli/database";
import { forget } from "@/lib/base/singleton";
import { createApiKey } from "@/lib/edges/auth/api-keys";
import { createSession, sessionCookie } from "@/lib/edges/auth/session";
import { sweep } from "@/lib/edges/worker/upkeep";
import { startWorker } from "@/lib/edges/worker/worker";
import { setUpStripe } from "@/lib/flows/setup/setup";
import { findTenantAccount } from "@/lib/stores/accounts/accounts";
import { ensureUser } from "@/lib/stores/accounts/users";
import { followSandboxClock, now } from "@/lib/stores/installation/clock";
import { startSandbox } from "@/sandbox";
import { connect } from "./client";
import { serveRoutes } from "./routes";

export async function createDatabase(template = "migrated") {
  const { url, port } = inject("postgres");
  const name = `test_${randomUUID().slice(0, 8)}`;
  const admin = postgres(url, { max: 1 });
  await admin.unsafe(`create database ${name} template ${template} owner app`);
  await admin.end();
  return `postgres://app:test@127.0.0.1:${port}/${name}`;
}

export function configure(settings) {
  Object.assign(process.env, settings);
  for (const name of ["config", "catalog", "stripe", "smtp"]) forget(name);
}

/** Waits until every event is delivered and every job that is due has run. */
export async function settle({ sandbox, sql }) {
  for (let calm = 0, deadline = Date.now() + 45_000; calm < 2; await sleep(10)) {
    await sandbox.settle();
    const [{ busy }] = await sql`
      select exists (select from pgboss.job where state in ('created', 'retry', 'active') and left(name, 2) <> '__'
        and (state <> 'created' or start_after <= now())) as busy`;
    calm = busy ? 0 : calm + 1;
    if (Date.now() > deadline) throw new Error("Jobs did not settle.");
  }
}

/** A whole installation, once it is opened: its own database, sandbox, worker and routes. */
export function makeWorld({ catalog: editCatalog, catalogPath = "catalog.yaml", settings = {}, startAt } = {}) {
  const world = {};
  const folder = mkdtempSync(join(tmpdir(), "tollgate-world-"));
  const stops = [() => rmSync(folder, { recursive: true })];

  world.writeCatalog = (edit, name) => {
    const catalog = parse(readFileSync(catalogPath, "utf8"));
    // A receipt's PDF takes a good part of a second, so only the tests of mail ask for it.
    catalog.mail = { off: ["receipt"] };
    editCatalog?.(catalog);
    edit?.(catalog);
    writeFileSync(join(folder, name), stringify(catalog));
    return join(folder, name);
  };
  world.useCatalog = (edit) => configure({ CATALOG_PATH: world.writeCatalog(edit, "catalog.yaml") });

  world.settle = () => settle(world);

  world.startWorker = async () => {
    world.worker = await startWorker();
  };
  world.sweep = async () => {
    await sweep();
    await world.settle();
  };
  world.now = now;
  world.payer = ({ id }) => findTenantAccount(id);
  world.ledger = async ({ id }) =>
    (await world.sql`select type from ledger where tenant_id = ${id} order by id`).map((row) => row.type);
  world.alerts = ({ id }) => world.sql`select kind, data from alerts where tenant_id = ${id}`;
  world.advanceTo = async (instant, extraSeconds = 0) =>
    world.advance((new Date(instant) - (await now())) / 1000 + extraSeconds);

  /** Goes to just after the next renewal has been charged, and gives that invoice. */
  world.renew = async (tenant) => {
    await world.advanceTo((await tenant.status()).period_end, 2 * 3600);
    return (await tenant.invoices())[0];
  };

  world.promotionCode = async (terms) => {
    const coupon = await world.stripe.coupons.create(terms);
    const code = `CODE${randomUUID().slice(0, 8).toUpperCase()}`;
    await world.stripe.promotionCodes.create({ promotion: { type: "coupon", coupon: coupon.id }, code });
    return code;
  };

  world.postEvent = (event, secret = world.webhookSecret, timestamp = undefined) => {
    const payload = typeof event === "string" ? event : JSON.stringify(event);
    const signature = Stripe.webhooks.generateTestHeaderString({ payload, secret, timestamp });
    return world.request("POST", "/api/webhooks/stripe", payload, { "stripe-signature": signature });
  };

  world.member = async (tenant, role, email = `${randomUUID().slice(0, 8)}@example.com`) => {
    const userId = await ensureUser(email);
    const [{ id }] = await world.sql`
      insert into members (tenant_id, user_id, role, created_at) values (${tenant.id}, ${userId}, ${role}, now()) returning id`;
    const cookie = `${sessionCookie().name}=${(await createSession(userId)).token}`;
    return { id, userId, email, cookie, viewer: { id: userId, email, name: null, lastTenantId: null } };
  };

  world.open = async () => {
    const app = await serveRoutes();
    const databaseUrl = await createDatabase();
    world.sql = postgres(databaseUrl, { max: 2, onnotice: () => {} });
    stops.push(() => world.sql.end(), disconnect, app.stop);
    configure({ DATABASE_URL: databaseUrl });
    world.sandbox = await startSandbox({ startAt, onClockChange: followSandboxClock, retryDelaysMs: [50, 200, 1000] });
    stops.push(() => world.sandbox.stop());
    configure({
      APP_URL: app.url,
      AUTH_SECRET: "a-secret-of-more-than-thirty-two-characters",
      STRIPE_SECRET_KEY: "sk_test_world",
      TOLLGATE_SANDBOX_URL: world.sandbox.url,
      TOLLGATE_DEMO: "1",
      ...settings,
    });
    world.useCatalog();
    const { webhookSecrets } = await setUpStripe();
    world.webhookSecret = webhookSecrets.at(-1);
    configure({ STRIPE_WEBHOOK_SECRET: `whsec_retiring,${webhookSecrets}` });
    await world.startWorker();
    stops.push(() => world.worker.stop());
    world.url = app.url;
    world.apiKey = (await createApiKey("Tests", ["*"])).key;
    const addresses = {
      app_url: app.url,
      sandbox_url: world.sandbox.url,
      api_key: world.apiKey,
      stripe_key: "sk_test_world",
    };
    Object.assign(world, connect(addresses, world.settle));
  };
  world.close = async () => {
    for (const stop of stops.reverse()) await stop();
  };
  return world;
}

/** A world for one test file. */
export function useWorld(options) {
  const world = makeWorld(options);
  beforeAll(world.open);
  afterEach(async () => {
    world.sandbox.clearFaults();
    world.sandbox.setLatency(0);
    // Otherwise each later move of the clock would renew every subscription of every earlier test.
    await world.delivery("drop");
    for (const { id } of await world.stripe.subscriptions.list({ limit: 100 }).autoPagingToArray({ limit: 5000 })) {
      await world.stripe.subscriptions.cancel(id);
    }
    await world.delivery("normal");
    world.useCatalog();
  });
  afterAll(world.close);
  return world;
}
