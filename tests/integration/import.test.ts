import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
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
    expect.stringContaining(`Imported ${1001 - halfway}. Already imported: ${halfway - 1}.`),
  ]);
  const [totals] = await world.sql`select
    (select count(*)::int from subscriptions where tenant_id like 'org%' and plan = 'team' and status = 'active') as subscriptions,
    (select count(*)::int from ledger where tenant_id like 'org%' and type = 'subscription.started') as started,
    (select count(*)::int from mails where status <> 'skipped') as mails`;
  expect(totals).toEqual({ subscriptions: 1000, started: 1000, mails: 0 });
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
