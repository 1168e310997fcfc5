import { readFileSync } from "node:fs";
import { join } from "node:path";
import { freePort } from "@/cli/demo/postgres";
import { connect, ok } from "../support/client";
import { startProcess } from "../support/demo";
import { expect, newAddress, newOwner, test } from "./fixtures";

test("across two app processes, a limit of 100 under 1,000 parallel calls, a third of them retries, admits 100", async ({
  demo,
}) => {
  const PORT = String(await freePort());
  const settings = JSON.parse(readFileSync(join(demo.run.cwd, ".data/settings.json"), "utf8"));
  const second = await startProcess("app", { ...settings, PORT });
  try {
    const first = await demo.tenant();
    const apps = [first, connect({ ...demo, app_url: `http://127.0.0.1:${PORT}` }).tenantNamed(first.id)];
    expect((await apps[1].entitlements()).meters.fix.limit).toBe(5);
    ok(await first.v1("POST", "/grants", { meter: "fix", value: 100, reason: "Load test" }));
    expect((await apps[1].entitlements()).meters.fix.limit).toBe(100);

    const keys = Array.from({ length: 1000 }, (_, n) => `key-${n % 3 === 2 ? n - 1 : n}`);
    const replies = await Promise.all(keys.map((key, n) => apps[n % 2].use("fix", 1, key)));
    expect(new Set(replies.map(({ status }) => status))).toEqual(new Set([200, 429]));
    const admitted = replies.flatMap(({ status, body }, n) => (status === 200 ? { key: keys[n], ...body } : []));
    for (const field of ["key", "id", "used"]) expect(new Set(admitted.map((use) => use[field])).size, field).toBe(100);
    expect((await first.entitlements()).meters.fix.used).toBe(100);
  } finally {
    await second.stop();
  }
});

test("the chart is for every plan; the breakdown, its export and the ledger need their features", async ({
  page,
  demo,
}) => {
  const tenant = await newOwner(page, demo);
  await expect(page.getByRole("listitem").filter({ hasText: "Audit logs" })).toContainText("Locked");
  await tenant.use("fix", 3);
  await page.getByRole("link", { name: "Billing" }).click();
  await expect(page.getByRole("figure", { name: "Usage by day" })).toContainText("Fixes");
  for (const [tab, feature] of [
    ["Usage", "Usage reporting"],
    ["Activity", "Audit logs"],
  ]) {
    await page.getByRole("link", { name: tab }).click();
    await expect(page.getByText(`${feature} is not part of the Free plan.`)).toBeVisible();
  }
  expect((await page.request.get(tenant.path("/settings/usage/export"))).status()).toBe(402);

  ok(await tenant.v1("POST", "/grants", { plan: "business", reason: "A private note" }));
  await page.reload();
  await expect(page.getByRole("table")).toContainText("grant.created");
  await expect(page.getByRole("table")).toContainText(tenant.email);
  expect(await page.content()).not.toContain("A private note");
  await page.getByRole("link", { name: "Usage" }).click();
  await expect(page.getByRole("row", { name: "Total 3 0 0" })).toBeVisible();
  const csv = await page.request.get(await page.getByRole("link", { name: "Export CSV" }).getAttribute("href"));
  expect(await csv.text()).toMatch(/day,meter,name,quantity\r\n[\d-]{10},fix,Fixes,3\r\n$/);
  await page.goto("/playground");
  await expect(page.getByRole("listitem").filter({ hasText: "Audit logs" })).toContainText("Included");
});

test("the product's link signs its user in to one tenant, once", async ({ page, demo }) => {
  const tenant = await demo.tenant("Linked");
  const { url } = ok(
    await tenant.v1("POST", "/sessions", { email: newAddress(), role: "billing", page: "/billing/upgrade" }),
  );
  await page.request.head(url);
  await page.goto(url);
  await expect(page.getByRole("button", { name: "Choose Team" })).toBeVisible();
  await page.goto("/new");
  await expect(page).toHaveURL(/\/login/);
  await page.goto(url);
  await expect(page.getByText("That link has expired or was already used.")).toBeVisible();
});

test("an address gets five sign-in links in a quarter of an hour", async ({ page, demo }) => {
  const email = newAddress();
  for (let asked = 1; asked <= 6; asked++) {
    await page.goto("/login");
    await page.getByLabel("Email address").fill(email);
    await page.getByRole("button", { name: "Email me a link" }).click();
    await expect(page.getByText(asked <= 5 ? "We sent you a link." : "That was too many requests.")).toBeVisible();
  }
  expect(await demo.sql`select from demo_outbox where recipient = ${email}`).toHaveLength(5);
});
