import { beforeAll, expect, test } from "vitest";
import { reconcile } from "@/lib/edges/reconcile/run";
import { adoptCatalog } from "@/lib/flows/setup/orphans";
import { setUpStripe } from "@/lib/flows/setup/setup";
import { ok } from "../support/client";
import { runCommand } from "../support/command";
import { startProcess } from "../support/demo";
import { staffOn } from "../support/staff";
import { useWorld } from "../support/world";

const world = useWorld({ catalogPath: "examples/catalog.yaml" });
beforeAll(adoptCatalog);

const agency = async () => (await world.tenant()).buy("agency_monthly", 1);

/** Gives every use of each key its new name, in place. With `declared`, the catalog says so. */
const renaming =
  (names, declared = true) =>
  (catalog) => {
    const rename = (_, value) => {
      if (typeof value === "string") return names[value] ?? value;
      if (!value || typeof value !== "object" || Array.isArray(value)) return value;
      const entries = Object.entries(value).map(([key, entry]) => [
        names[key] ?? key,
        declared && names[key] && (entry.name || entry.interval) ? { ...entry, renamed_from: [key] } : entry,
      ]);
      return Object.fromEntries(entries);
    };
    Object.assign(catalog, JSON.parse(JSON.stringify(catalog), rename));
  };
const EVERYTHING = {
  agency: "firm",
  agency_monthly: "firm_monthly",
  render: "image",
  project: "space",
  custom_fonts: "fonts",
};

test("setup's dry run gives amounts as money, and how many subscribers a change touches", async () => {
  await setUpStripe();
  const dryRun = async () => {
    world.useCatalog(({ plans }) => Object.assign(plans.agency.prices.agency_monthly.amount, { usd: 20 }));
    const { output } = await runCommand(["stripe", "setup", "--dry-run"]);
    world.useCatalog(() => {});
    return output;
  };
  const change =
    /update price agency_monthly: .*\$15\.00.* becomes \$0\.20 or ¥2,300 a seat a month; (\d+) subscribers keep/;
  await Promise.all([agency(), agency()]);
  const first = await dryRun();
  expect(first).toMatch(change);
  const before = Number(change.exec(first)[1]);
  await agency();
  const output = await dryRun();
  expect(Number(change.exec(output)[1])).toBe(before + 1);
  expect(output).toContain("agency_render_overage_month: $0.025 or ¥4 a unit");
});

test("a plan's new key reaches its payers at once, with no sync", async () => {
  const tenant = await agency();
  world.useCatalog(renaming({ agency: "firm" }, false));
  expect([(await tenant.entitlements()).tier, (await tenant.status()).tier]).toEqual(["firm", "firm"]);
});

test("renamed_from carries prices, grants, counts and overage over, and the old keys still answer", async () => {
  const [payer, granted] = [await agency(), await world.tenant()];
  ok(await payer.use("render", 520));
  ok(await payer.use("project", 7));
  for (const grant of [{ plan: "agency" }, { feature: "custom_fonts" }])
    ok(await granted.v1("POST", "/grants", { ...grant, reason: "A test" }));
  await world.settle();
  world.useCatalog(renaming(EVERYTHING));
  await adoptCatalog();
  expect((await setUpStripe()).steps.filter(({ action }) => action !== "keep")).toEqual([]);

  expect(await granted.entitlements()).toMatchObject({ tier: "firm", features: { fonts: true } });
  ok(await granted.feature("custom_fonts"));
  expect(ok(await payer.use("render", 10)).used).toBe(530);
  expect(ok(await payer.use("image", 10)).used).toBe(540);
  expect(await payer.status()).toMatchObject({
    tier: "firm",
    price_id: "firm_monthly",
    limits: { space: { used: 7 } },
  });
  await world.settle();
  expect([(await world.renew(payer)).total, [...(await world.alerts(payer))]]).toEqual([1600, []]);
  expect(await (await (await world.tenant()).buy("firm_monthly", 1)).paid()).toBe(1500);
  expect((await reconcile()).drift.filter(({ tenantId }) => tenantId === payer.id)).toEqual([]);
});

test("the buyer of a new plan has it, although a worker with the old catalog heard of the purchase", async () => {
  await world.worker.stop();
  const old = await startProcess("worker");
  try {
    world.useCatalog(({ plans }) => {
      plans.giant = {
        name: "Giant",
        extends: "agency",
        prices: { giant_monthly: { interval: "month", amount: 9900 } },
        limits: { render: 500 },
        overage: { render: 2 },
      };
    });
    await adoptCatalog();
    await setUpStripe();
    await world.settle();
    const tenant = await (await world.tenant()).buy("giant_monthly", 1);
    expect([(await tenant.entitlements()).tier, [...(await world.alerts(tenant))]]).toEqual(["giant", []]);
    ok(await tenant.use("render", 540));
    await world.settle();
    expect([...(await world.sql`select status from meter_reports where tenant_id = ${tenant.id}`)]).toEqual([
      { status: "reported" },
    ]);
    await old.stop();
    await world.startWorker();
    await world.sweep();
    const announced = await world.sql`select announced_tier from billing_accounts where tenant_id = ${tenant.id}`;
    expect([...announced]).toEqual([{ announced_tier: "giant" }]);

    await world.sql`update subscriptions set plan = null where tenant_id = ${tenant.id}`;
    world.useCatalog(({ product }) => Object.assign(product, { name: "Another catalog" }));
    await expect(adoptCatalog()).rejects.toThrow('price "giant_monthly" is gone');
    world.useCatalog();
    await expect(adoptCatalog()).resolves.toBeUndefined();
  } finally {
    await old.stop();
  }
});

test("a price that staff made gives its plan to processes with the plan's old and new keys", async () => {
  const tenant = await (await world.tenant()).buy("agency_monthly", 1);
  const staff = await staffOn(world, tenant);
  world.useCatalog(renaming({ agency: "firm", agency_monthly: "firm_monthly", agency_annual: "firm_annual" }));
  await staff.update({ items: [{ id: staff.item.id, price: await staff.price({ unit_amount: 900 }) }] });
  expect((await tenant.entitlements()).tier).toBe("firm");
  world.useCatalog();
  expect((await tenant.entitlements()).tier).toBe("agency");
  await setUpStripe();
});

test("a grant made under a plan's new key holds in a process with the old one", async () => {
  const tenant = await world.tenant();
  world.useCatalog(renaming({ agency: "firm" }));
  expect(ok(await tenant.v1("POST", "/grants", { plan: "firm", reason: "A test" })).key).toBe("firm");
  world.useCatalog();
  expect((await tenant.entitlements()).tier).toBe("agency");
});

test("processes with a meter's old and new keys keep one count", async () => {
  const tenant = await agency();
  const counts = [];
  for (const [key, quantity] of [
    ["space", 2],
    ["project", 3],
    ["space", 4],
  ]) {
    world.useCatalog(key === "space" ? renaming({ project: "space" }) : undefined);
    counts.push(ok(await tenant.use(key, quantity)).used);
  }
  expect(counts).toEqual([2, 5, 9]);
});

test("a new catalog that would orphan a payer, a grant or a held count is refused, and says what to do", async () => {
  const tenant = await agency();
  ok(await tenant.use("project", 2));
  ok(await tenant.v1("POST", "/grants", { feature: "custom_fonts", reason: "A test" }));
  world.useCatalog(renaming(EVERYTHING, false));
  const { message } = await adoptCatalog().catch((error) => error);
  for (const words of [
    'plan "agency" is gone, but has subscribers',
    'feature "custom_fonts"',
    'meter "project"',
    "renamed_from",
    "dropped",
  ])
    expect(message).toContain(words);
  expect((await runCommand(["stripe", "setup"])).code).toBe(1);

  world.useCatalog((catalog) => {
    renaming(EVERYTHING, false)(catalog);
    catalog.dropped = ["agency", "custom_fonts", "project", "giant", "giant_monthly"];
  });
  await expect(adoptCatalog()).resolves.toBeUndefined();
});
