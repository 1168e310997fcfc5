import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import postgres from "postgres";
import { afterAll, expect, inject, test } from "vitest";
import { tollgate } from "../support/demo";
import { createDatabase, useWorld } from "../support/world";

const world = useWorld({ settings: { STRIPE_BULK_RATE: "10000" } });
const cwd = mkdtempSync(join(tmpdir(), "tollgate-import-"));
afterAll(() => rmSync(cwd, { recursive: true }));
const start = (args, env = {}) => tollgate(args, { cwd, env: { ...process.env, ...env } });
const run = async (...call) => {
  const command = start(...call);
  return { code: await command.exited, output: command.output };
};
const count = async (table) => (await world.sql`select count(*)::int from ${world.sql(table)}`)[0].count;

async function existingCustomer(metadata, price) {
  const card = { payment_method: "pm_card_visa", invoice_settings: { default_payment_method: "pm_card_visa" } };
  const { id } = await world.stripe.customers.create({ email: "payer@example.com", metadata, ...card });
  if (price) await world.stripe.subscriptions.create({ customer: id, items: [{ price, quantity: 2 }] });
  return id;
}
const teamPrice = async () => (await world.stripe.prices.list({ lookup_keys: ["team_monthly"] })).data[0].id;

test("a CSV matches customers to tenants, the paying one first, and the rest is reported", async () => {
  await world.delivery("drop");
  const tenant = await world.tenant();
  const [paying, twin, homeless] = [
    await existingCustomer({}, await teamPrice()),
    await existingCustomer({}),
    await existingCustomer({}),
  ];
  const rows = [
    "Export",
    "",
    "Stripe Customer ID;Tenant ID",
    `${twin};${tenant.id}`,
    `${paying};${tenant.id}`,
    `${homeless};nowhere`,
    "cus_gone;x",
    ";",
  ];
  writeFileSync(join(cwd, "match.csv"), Buffer.from(`\ufeff${rows.join("\r\n")}`, "utf16le"));
  expect((await run(["import", "--csv", "match.csv", "--dry-run"])).output).toContain(
    "Would import 1. Already imported: 0. To look at: 3.",
  );
  expect(await count("customers")).toBe(0);
  await run(["import", "--csv", "match.csv", "--report", "report.csv"]);
  expect(await tenant.status()).toMatchObject({ tier: "team", seats: 2 });
  const report = readFileSync(join(cwd, "report.csv"), "utf8");
  for (const line of [
    `${twin},${tenant.id},Another customer`,
    `${homeless},nowhere,"There is no such tenant`,
    "cus_gone,x,Stripe has no such",
  ])
    expect(report).toContain(line);

  // By metadata, as after a restore. The one that the file linked has none, and needs none.
  const { output } = await run(["import"]);
  expect([output, output.includes(paying)]).toEqual([expect.stringContaining("Already imported: 1."), false]);
});

test("1,000 subscriptions are imported, killed halfway and resumed, once each and with no mail", async () => {
  await world.delivery("drop");
  const price = await teamPrice();
  for (let from = 0; from < 1000; from += 20) {
    await Promise.all(Array.from({ length: 20 }, (_, n) => existingCustomer({ org: `org_${from + n}` }, price)));
  }
  const args = ["import", "--metadata-key", "org", "--create-tenants"];
  await (await start(args).waitFor("500 of ")).stop("SIGKILL");
  const halfway = await count("customers");
  expect(halfway).toBeLessThan(1000);
  const resumed = await run(args);
  expect([resumed.code, resumed.output]).toEqual([
    0,
    expect.stringContaining(`Imported ${1001 - halfway}. Already imported: ${halfway}.`),
  ]);
  const [totals] = await world.sql`select
    (select count(*)::int from subscriptions where tenant_id like 'org%' and plan = 'team' and status = 'active') as subscriptions,
    (select count(*)::int from ledger where tenant_id like 'org%' and type = 'subscription.started') as started,
    array(select type from mails where tenant_id like 'org%' and status <> 'skipped') as mails`;
  expect(totals).toEqual({ subscriptions: 1000, started: 1000, mails: [] });
}, 300_000);

test("several migrations can start at once, and doctor says how to fix what is missing", async () => {
  const env = { DATABASE_URL: await createDatabase("template0") };
  expect(await run(["doctor"], env)).toMatchObject({
    code: 1,
    output: expect.stringMatching(/FAIL {2}migrations: .*Run `tollgate migrate`/),
  });
  expect((await Promise.all([1, 2, 3].map(() => run(["migrate"], env)))).map(({ code }) => code)).toEqual([0, 0, 0]);
  expect((await run(["doctor"], env)).output).toContain(
    "FAIL  portal configuration is missing. Run `tollgate stripe setup`.",
  );
  expect(await run(["doctor"])).toMatchObject({ code: 0, output: expect.stringContaining("ok    price team_monthly") });
}, 120_000);

test("a blank or spoilt tenant in Stripe's export is reported, and the other rows are imported", async () => {
  const tenants = ["from_export", "", "NULL", "1042.0"];
  const rows = await Promise.all(tenants.map(async (tenant) => `${await existingCustomer({})},,${tenant}`));
  writeFileSync(join(cwd, "export.csv"), ["id,Description,tenant_id (metadata)", ...rows].join("\n"));
  const { output } = await run(["import", "--csv", "export.csv", "--create-tenants", "--report", "left.csv"]);
  expect([
    output.includes("Imported 1."),
    [...(await world.sql`select id from tenants where id = any(${tenants})`)],
  ]).toEqual([true, [{ id: "from_export" }]]);
  for (const words of ["Its row has no tenant", "stands for no value", "made a number"])
    expect(readFileSync(join(cwd, "left.csv"), "utf8")).toContain(words);
});

test("a database user that may not set up the role is given the two statements, which then work", async () => {
  const { url, port } = inject("postgres");
  const admin = postgres(url, { max: 1, onnotice: () => {} });
  await admin.unsafe("create role managed login password 'test'");
  await admin.unsafe("create database managed owner managed");
  const env = { DATABASE_URL: `postgres://managed:test@127.0.0.1:${port}/managed` };
  const [migrate, doctor] = [await run(["migrate"], env), await run(["doctor"], env)];
  for (const { output } of [migrate, doctor])
    expect(output).toMatch(/CREATE ROLE tollgate_tenant NOLOGIN;\s+GRANT tollgate_tenant TO "managed";/);
  await admin.unsafe(/GRANT .*;/.exec(migrate.output)[0]);
  await admin.end();
  expect([migrate.code, (await run(["migrate"], env)).code]).toEqual([1, 0]);
});
