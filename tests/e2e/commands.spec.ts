import { once } from "node:events";
import { rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join, resolve } from "node:path";
import { freePort } from "@/cli/demo/postgres";
import { actionsUnder, callAction } from "../support/app-tree";
import { connect } from "../support/client";
import { scratchFolder, startDemo, tollgate } from "../support/demo";
import { expect, test } from "./fixtures";

test.describe.configure({ timeout: 400_000 });
let cwd;
test.beforeEach(() => {
  cwd = scratchFolder();
});
test.afterEach(() => rmSync(cwd, { recursive: true, force: true, maxRetries: 5 }));

async function isFree(url) {
  const server = createServer().listen(new URL(url).port, "127.0.0.1");
  return once(server, "listening").then(
    () => Boolean(server.close()),
    () => false,
  );
}

test("the demo stops everything on Ctrl-C, and keeps its data and the sandbox's", async () => {
  const first = await startDemo(cwd);
  const tenant = await (await connect(first.info).tenant()).buy();
  await connect(first.info).advance(86_400);
  const { reset_at } = (await tenant.use("fix")).body;
  const setup = tollgate(["stripe", "setup", "--dry-run"], { cwd });
  expect([await setup.exited, setup.output]).toEqual([0, expect.stringContaining("keep   price team_monthly")]);
  first.child.stdout.destroy();
  first.child.stderr.destroy();
  // Next reports an unknown action on standard error.
  for (const id of ["0", "1"])
    await fetch(`${first.info.app_url}/login`, { method: "POST", headers: { "next-action": id.repeat(42) } });
  expect(await first.stop()).toBe(0);
  for (const url of ["app_url", "sandbox_url", "database_url"]) expect(await isFree(first.info[url]), url).toBe(true);

  const second = await startDemo(cwd);
  try {
    expect(second.info.api_key).toBe(first.info.api_key);
    const again = connect(second.info).tenantNamed(tenant.id);
    expect(await again.sync()).toMatchObject({ tier: "team", seats: 5, reset_at, limits: { fixes: { used: 1 } } });
    await connect(second.info).stripe.subscriptions.cancel((await again.subscription()).id);
    await expect.poll(async () => (await again.status()).tier).toBe("free");
  } finally {
    await second.stop("SIGKILL");
  }
  await expect.poll(() => isFree(second.info.database_url)).toBe(true);
});

test("the demo starts without log lines, and says how to try a catalog that its data does not fit", async () => {
  const first = await startDemo(cwd);
  expect.soft(first.output.split("Tollgate is ready")[0]).not.toContain('"level"');
  await (await (await connect(first.info).tenant()).buy()).sync();
  await first.stop();
  const env = { CATALOG_PATH: resolve("examples/credits.yaml") };
  await expect(startDemo(cwd, env)).rejects.toThrow(/is gone.*set DATA_DIR/s);
  const other = tollgate(["demo"], { cwd, env: { ...first.env, ...env, DATA_DIR: ".data/credits" } });
  expect(await (await other.waitFor("Tollgate is ready")).stop()).toBe(0);
});

test("the demo says plainly when a port is taken or the catalog is wrong", async ({ demo }) => {
  const taken = new URL(demo.app_url).port;
  const app = tollgate(["demo"], { cwd, env: { PORT: taken } });
  expect([await app.exited, app.output]).toEqual([1, `Port ${taken} is already in use. Set PORT to another port.\n`]);
  const sandbox = tollgate(["demo"], { cwd, env: { PORT: String(await freePort()), SANDBOX_PORT: taken } });
  expect([await sandbox.exited, sandbox.output]).toEqual([1, expect.stringContaining("Set SANDBOX_PORT")]);

  writeFileSync(join(cwd, "catalog.yaml"), "product: { name: X }\ncurrency: USD\n");
  const catalog = tollgate(["demo"], { cwd });
  expect([await catalog.exited, catalog.output]).toEqual([
    1,
    expect.stringContaining("catalog.yaml:2: currency: Use a three-letter"),
  ]);
});

test("production refuses to run without real settings, and has no demo", async ({ demo, request, page }) => {
  const bare = tollgate(["start"], { cwd });
  expect([await bare.exited, bare.output]).toEqual([1, expect.stringContaining("STRIPE_SECRET_KEY is missing")]);

  await demo.sql`create database production`;
  const PORT = String(await freePort());
  const APP_URL = `http://localhost:${PORT}`;
  const env = {
    PORT,
    APP_URL,
    HOST: "127.0.0.1",
    DATABASE_URL: demo.database_url.replace(/postgres$/, "production"),
    CATALOG_PATH: join(process.cwd(), "catalog.yaml"),
    AUTH_SECRET: "x".repeat(40),
    AUTH_GITHUB_ID: "github-client",
    AUTH_GITHUB_SECRET: "secret",
    STRIPE_SECRET_KEY: "sk_test_unused",
    STRIPE_WEBHOOK_SECRET: "whsec_unused",
  };
  const withDemo = tollgate(["start"], { cwd, env: { ...env, TOLLGATE_DEMO: "1" } });
  expect([await withDemo.exited, withDemo.output]).toEqual([1, expect.stringContaining("TOLLGATE_DEMO")]);

  const app = await tollgate(["start", "--no-worker"], { cwd, env }).waitFor("Tollgate is running");
  try {
    expect((await request.get(`${APP_URL}/api/health`)).status()).toBe(200);
    for (const path of ["/demo/outbox", "/_sandbox"])
      expect((await request.get(`${APP_URL}${path}`)).status()).toBe(404);
    const sample = actionsUnder("/login").find(({ name }) => name === "signInAsSample");
    expect(await callAction(request, `${APP_URL}/login`, sample, ["owner@example.com", "/"])).toBe("not_found");

    await page.goto(`${APP_URL}/login`);
    await expect(page.getByRole("main").getByRole("button")).toHaveText(["Continue with GitHub"]);
    await page.route("https://github.com/**", (route) => route.fulfill({ body: "GitHub would be here." }));
    await page.getByRole("button", { name: "Continue with GitHub" }).click();
    await page.waitForURL("https://github.com/**");
    expect(new URL(page.url()).searchParams.get("redirect_uri")).toBe(`${APP_URL}/api/auth/callback/github`);
  } finally {
    expect(await app.stop("SIGTERM")).toBe(0);
  }
});
