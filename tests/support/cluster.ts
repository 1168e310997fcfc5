import { once } from "node:events";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer, request } from "node:http";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import postgres from "postgres";
import { parse, stringify } from "yaml";
import { freePort, startPostgres } from "@/cli/demo/postgres";
import { startSandbox } from "@/sandbox";
import { editCatalog } from "../simulation/terms";
import { connect } from "./client";
import { scratchFolder, startProcess, tollgate } from "./demo";

/** Sends requests to the apps in turn, dead or alive, and notes each event that one of them acknowledged. */
async function startBalancer(ports, acknowledgedEvents) {
  let turn = 0;
  const server = createServer(async (incoming, outgoing) => {
    const { url: path, method, headers } = incoming;
    try {
      const body = await buffer(incoming);
      const target = { host: "127.0.0.1", port: ports[turn++ % ports.length], path, method, headers, agent: false };
      const [reply] = await once(request(target).end(body), "response");
      const text = await buffer(reply);
      if (path.includes("webhooks") && reply.statusCode === 200) acknowledgedEvents.add(JSON.parse(body).id);
      outgoing.writeHead(reply.statusCode, reply.headers).end(text);
    } catch {
      outgoing.writeHead(502).end();
    }
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  return { url: `http://127.0.0.1:${server.address().port}`, stop: () => server.close().closeAllConnections() };
}

async function install(env) {
  const command = [process.execPath, "--import", "tsx", join(import.meta.dirname, "install.ts")];
  const run = await tollgate([], { cwd: process.cwd(), env, command }).waitFor('"secrets"');
  await run.exited;
  return JSON.parse(/^{"secrets".*/m.exec(run.output)[0]);
}

/** Two app processes and two worker processes, on a Postgres with durable commits. */
export async function startCluster() {
  const folder = scratchFolder();
  const options = { folder: join(folder, "postgres"), password: "test", port: await freePort() };
  let database = await startPostgres(options);
  const sandbox = await startSandbox({ retryDelaysMs: Array(60).fill(500) });
  const [ports, acknowledgedEvents] = [[await freePort(), await freePort()], new Set()];
  const balancer = await startBalancer(ports, acknowledgedEvents);

  const catalog = { ...parse(readFileSync("catalog.yaml", "utf8")), mail: { off: ["receipt", "plan_changed"] } };
  editCatalog(catalog);
  writeFileSync(join(folder, "catalog.yaml"), stringify(catalog));
  const settings = {
    DATABASE_URL: database.url,
    APP_URL: balancer.url,
    AUTH_SECRET: "a-secret-of-more-than-thirty-two-characters",
    CATALOG_PATH: join(folder, "catalog.yaml"),
    STRIPE_SECRET_KEY: "sk_test_cluster",
    TOLLGATE_SANDBOX_URL: sandbox.url,
    TOLLGATE_DEMO: "1",
  };
  const { secrets, key } = await install(settings);
  const start = (role, n) => startProcess(role, { ...settings, STRIPE_WEBHOOK_SECRET: secrets, PORT: `${ports[n]}` });
  const pairOf = (role) => Promise.all([start(role, 0), start(role, 1)]);
  const [app, worker] = await Promise.all([pairOf("app"), pairOf("worker")]);
  const processes = { app, worker };
  const sql = postgres(database.url, { max: 1 });

  return {
    sql,
    acknowledgedEvents,
    output: () => [...app, ...worker].map((run) => run.output.slice(-2000)).join("\n"),
    client: connect({ app_url: balancer.url, sandbox_url: sandbox.url, api_key: key, stripe_key: "sk_test_cluster" }),
    async killAndReplace(role, n) {
      await processes[role][n].stop("SIGKILL");
      processes[role][n] = await start(role, n);
    },
    /** SIGQUIT stops it with no checkpoint, so that it has to recover from its log. */
    async crashPostgres() {
      process.kill(Number.parseInt(readFileSync(join(options.folder, "data/postmaster.pid"), "utf8"), 10), "SIGQUIT");
      await database.stop();
      database = await startPostgres(options);
    },
    async alive() {
      const answers = await Promise.all(ports.map((port) => fetch(`http://127.0.0.1:${port}/api/health`)));
      return { app: answers.filter(({ ok }) => ok).length, worker: worker.filter(({ running }) => running).length };
    },
    async stop() {
      await Promise.all([...app, ...worker].map((run) => run.stop("SIGKILL")));
      balancer.stop();
      await Promise.all([sandbox.stop(), sql.end()]);
      await database.stop();
      rmSync(folder, { recursive: true });
    },
  };
}
