import { existsSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { config } from "@/lib/base/config";
import { log } from "@/lib/base/log";
import { SetupError } from "@/lib/base/setup-error";
import { forget } from "@/lib/base/singleton";
import { createApiKey, findApiKey } from "@/lib/edges/auth/api-keys";
import { advanceTo, control } from "@/lib/edges/demo/controls";
import { SAMPLE_STAFF } from "@/lib/edges/demo/sample-users";
import { isUnused, seedDemo } from "@/lib/edges/demo/seed";
import { startWorker } from "@/lib/edges/worker/worker";
import { adoptCatalog } from "@/lib/flows/setup/orphans";
import { setUpStripe } from "@/lib/flows/setup/setup";
import { loadCatalog } from "@/lib/rules/catalog";
import { followSandboxClock } from "@/lib/stores/installation/clock";
import { enqueue } from "@/lib/stores/jobs/queue";
import { startSandbox } from "@/sandbox";
import { ensureBuilt } from "../build";
import { disconnect, migrate } from "../database";
import { dataPath, portFrom } from "../environment";
import { type OnStop, runUntilSignal } from "../lifetime";
import { ROOT } from "../root";
import { explainListenError, listen } from "../server";
import { historyBegins, seedHistory } from "./history";
import { startPostgres } from "./postgres";
import { loadSecrets, type Secrets, saveSecrets, writeDataFile } from "./secrets";

/** What the demo has set, kept so that other commands can work on it. */
const settings: Record<string, string> = {};

function configure(values: Record<string, string>): void {
  Object.assign(process.env, Object.assign(settings, values));
  forget("config");
}

async function onClockChange(offsetSeconds: number): Promise<void> {
  await followSandboxClock(offsetSeconds);
  if (process.env.TOLLGATE_SANDBOX_URL) await enqueue("sweep", {});
}

/** What seeding changes, and the alerts that it raises, belong in the console, not among the lines that say what is starting. */
function unlogged<T>(work: () => Promise<T>): Promise<T> {
  const { level } = log;
  log.level = "silent";
  return work().finally(() => Object.assign(log, { level }));
}

/** Those whom another catalog would orphan are most likely the sample tenants of the last run. */
async function adoptDemoCatalog(): Promise<void> {
  try {
    await adoptCatalog();
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    throw new SetupError(
      `${error.message}\nOr start the demo afresh: delete ${dataPath()}, or set DATA_DIR to a new folder.`,
    );
  }
}

async function useSandbox(port: number, secrets: Secrets, withHistory: boolean, onStop: OnStop): Promise<string> {
  console.log("Starting the Stripe sandbox.");
  const sandbox = await startSandbox({
    port,
    startAt: withHistory ? historyBegins() : undefined,
    dataDir: dataPath("sandbox"),
    onClockChange,
  }).catch((error: unknown) => {
    throw explainListenError(error, { port, setting: "SANDBOX_PORT" });
  });
  onStop(() => sandbox.stop());
  // Ids from a real Stripe account mean nothing to the sandbox.
  const foreign = Object.keys(process.env).filter((name) => name.startsWith("STRIPE_"));
  configure(Object.fromEntries(foreign.map((name) => [name, ""])));
  configure({ TOLLGATE_SANDBOX_URL: sandbox.url, STRIPE_SECRET_KEY: secrets.stripeKey, STRIPE_BULK_RATE: "1000" });

  await adoptDemoCatalog();
  console.log("Creating the catalog in it.");
  secrets.webhooks.push(...(await setUpStripe()).webhookSecrets);
  configure({ STRIPE_WEBHOOK_SECRET: saveSecrets(secrets).webhooks.join() });
  if (withHistory) {
    console.log("Living through five months with some sample tenants.");
    await unlogged(seedHistory);
  }
  await control("delivery", { mode: "normal" });
  await advanceTo(new Date());
  return sandbox.url;
}

async function demoApiKey(secrets: Secrets): Promise<string> {
  if (secrets.apiKey && (await findApiKey(secrets.apiKey))) return secrets.apiKey;
  const { key } = await createApiKey("Demo", ["*"]);
  saveSecrets(Object.assign(secrets, { apiKey: key }));
  return key;
}

function announce(sandboxUrl: string | null): void {
  const { APP_URL, mode } = config();
  const stripe = sandboxUrl
    ? `  Stripe sandbox  ${sandboxUrl}/_sandbox`
    : `  Stripe is in ${mode} mode. In another terminal, run:\n    npx tollgate stripe setup --no-webhook\n    stripe listen --forward-to ${APP_URL}/api/webhooks/stripe\n  and put the secret that it prints in STRIPE_WEBHOOK_SECRET.`;
  console.log(
    `\nTollgate is ready at ${APP_URL}\n${mode === "none" ? "  Billing is disabled." : stripe}\n  API key         in ${dataPath("demo.json")}\nPress Ctrl-C to stop.`,
  );
}

export function runDemo({ dev }: { dev: boolean }): Promise<void> {
  const port = portFrom("PORT", 3000);
  const sandboxPort = portFrom("SANDBOX_PORT", port + 1);
  const stripeKey = (dev && process.env.STRIPE_SECRET_KEY) || null;
  const sandboxed = !stripeKey && process.env.SUBSCRIPTION_MODE !== "disabled";
  const catalogPath =
    process.env.CATALOG_PATH || (existsSync("catalog.yaml") ? "catalog.yaml" : join(ROOT, "catalog.yaml"));
  loadCatalog(catalogPath);

  return runUntilSignal(async (onStop) => {
    const server = await listen({ port, host: "127.0.0.1", setting: "PORT" });
    if (sandboxed) await (await listen({ port: sandboxPort, host: "127.0.0.1", setting: "SANDBOX_PORT" })).stop();
    const secrets = loadSecrets();
    let databaseUrl = process.env.DATABASE_URL;
    if (!databaseUrl) {
      console.log("Starting Postgres.");
      const postgres = await startPostgres({ folder: dataPath("postgres"), password: secrets.database });
      onStop(postgres.stop);
      databaseUrl = postgres.url;
    }
    const unpublish = (): void => {
      for (const name of ["demo.json", "settings.json"]) rmSync(dataPath(name), { force: true });
    };
    unpublish();
    onStop(disconnect);
    configure({
      DATABASE_URL: databaseUrl,
      APP_URL: process.env.APP_URL || `http://localhost:${port}`,
      AUTH_SECRET: process.env.AUTH_SECRET || secrets.auth,
      CATALOG_PATH: resolve(catalogPath),
      ADMIN_EMAILS: [process.env.ADMIN_EMAILS, SAMPLE_STAFF].filter(Boolean).join(),
      TOLLGATE_DEMO: stripeKey?.includes("_live_") ? "" : "1",
    });
    console.log("Migrating the database.");
    await migrate();
    if (!dev) await ensureBuilt(onStop);
    const unused = await isUnused();
    const withHistory = unused && process.env.DEMO_HISTORY !== "off";
    const sandboxUrl = sandboxed ? await useSandbox(sandboxPort, secrets, withHistory, onStop) : null;
    if (!sandboxed) await adoptDemoCatalog();
    if (unused && config().demo) await unlogged(seedDemo);
    const apiKey = await unlogged(() => demoApiKey(secrets));

    console.log("Starting the worker and the app.");
    onStop((await startWorker()).stop);
    onStop(server.stop);
    await server.serveApp({ dev });

    onStop(() => rmSync(dataPath("settings.json"), { force: true }));
    writeDataFile("settings.json", settings);
    writeDataFile("demo.json", {
      app_url: config().APP_URL,
      sandbox_url: sandboxUrl,
      database_url: databaseUrl,
      api_key: apiKey,
      stripe_key: sandboxUrl && secrets.stripeKey,
      webhook_secret: sandboxUrl && secrets.webhooks.at(-1),
    });
    announce(sandboxUrl);
  });
}
