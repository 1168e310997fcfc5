import { fork } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { sql } from "drizzle-orm";
import { disconnect, migrate } from "@/cli/database";
import { freePort, startPostgres } from "@/cli/demo/postgres";
import type { Stop } from "@/cli/lifetime";
import { db } from "@/db/client";
import { forget } from "@/lib/base/singleton";
import { setUpStripe } from "@/lib/flows/setup/setup";
import { POOL_SIZE } from "./measure";

export type Child = { url: string; ask: (message: number) => Promise<number>; stop: () => Promise<unknown> };
export type Stage = {
  sandbox: Child;
  use: (database: string) => Promise<string>;
  start: (role: "app" | "limiter", env?: object) => Promise<Child>;
};

export const WEBHOOK_SECRET = "whsec_bench";
export const STRIPE_KEY = "sk_test_bench";

async function startChild(role: string, env: object = {}): Promise<Child> {
  const child = fork(join(import.meta.dirname, "child.ts"), [role], {
    // The app as `npm start` runs it.
    execArgv: ["--import", "tsx", ...(role === "app" ? ["--max-semi-space-size=16"] : [])],
    env: { ...process.env, ...env },
    stdio: ["ignore", 2, 2, "ipc"],
  });
  const reply = async <T>(): Promise<T> => (await once(child, "message"))[0];
  const exited = once(child, "exit");
  return {
    url: await reply(),
    ask: (message) => {
      child.send(message);
      return reply();
    },
    stop: () => {
      child.kill("SIGKILL");
      return exited;
    },
  };
}

/** One Postgres with its default, durable commits, and a database for each size. */
export async function setStage(databases: string[], onStop: (stop: Stop) => void): Promise<Stage> {
  const folder = mkdtempSync(join(tmpdir(), "tollgate-bench-"));
  onStop(() => rmSync(folder, { recursive: true }));
  const postgres = await startPostgres({
    folder,
    password: "bench",
    settings: { shared_buffers: "1GB", max_connections: "300", max_wal_size: "8GB" },
  });
  onStop(postgres.stop);
  onStop(disconnect);
  const use = async (database: string): Promise<string> => {
    await disconnect();
    forget("config");
    process.env.DATABASE_URL = postgres.url.replace(/postgres$/, database);
    return process.env.DATABASE_URL;
  };
  Object.assign(process.env, {
    APP_URL: "http://127.0.0.1",
    AUTH_SECRET: "a-secret-for-the-benchmark-and-nothing-else",
    DATABASE_POOL_SIZE: String(POOL_SIZE),
    STRIPE_SECRET_KEY: STRIPE_KEY,
    STRIPE_WEBHOOK_SECRET: WEBHOOK_SECRET,
    ADMIN_EMAILS: "user-1@example.com",
    API_RATE_LIMIT: "1000000",
  });
  await use("postgres");
  await migrate();
  const sandbox = await startChild("sandbox");
  onStop(sandbox.stop);
  process.env.TOLLGATE_SANDBOX_URL = sandbox.url;
  await setUpStripe({ webhook: false });
  await use("template1");
  // A database cannot be copied while the sandbox's clock is connected to it.
  await db().execute(sql`select pg_terminate_backend(pid) from pg_stat_activity where datname = 'postgres'`);
  for (const name of databases) await db().execute(sql.raw(`create database ${name} template postgres`));

  const start: Stage["start"] = async (role, env) => {
    const app = await startChild(role, { ...env, PORT: await freePort() });
    onStop(app.stop);
    return app;
  };
  return { sandbox, use, start };
}
