import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import AxeBuilder from "@axe-core/playwright";
import { freePort } from "@/cli/demo/postgres";
import { CARDS, connect, ok } from "../support/client";
import { startProcess } from "../support/demo";
import { creator, spender } from "../support/spending";
import { expect, newOwner, test } from "./fixtures";

test.use({ demoSettings: { CATALOG_PATH: resolve("examples/credits.yaml") } });

test("run out, buy a pack, and carry on", async ({ page, demo }) => {
  const tenant = await newOwner(page, demo);
  ok(await tenant.use("transcript", 3));
  await page.getByRole("button", { name: "Run transcript" }).click();
  await expect(page.getByRole("dialog")).toContainText("each use takes 2, and you have 0");
  await page.getByRole("dialog").getByRole("link").click();
  await page.getByRole("button", { name: "Buy 100 credits for $3" }).click();
  await page.getByLabel("Card number").fill(CARDS.good);
  await page.getByRole("button", { name: /^Pay/ }).click();
  await expect(page.getByRole("heading", { name: "100 credits added" })).toBeVisible();

  await page.goto(tenant.path("/playground"));
  await page.getByRole("button", { name: "Run transcript" }).click();
  await expect(page.getByText("Allowed: Transcripts.")).toBeVisible();
  await page.getByRole("button", { name: "Start a job" }).click();
  await page.getByLabel("Estimate").fill("10");
  await page.getByRole("button", { name: "Hold", exact: true }).click();
  await expect(page.getByText("Credits to spend: 78.")).toBeVisible();
  await page.getByRole("button", { name: "Finish" }).click();
  await page.getByLabel("Really used").fill("4");
  await page.getByRole("button", { name: "Settle" }).click();
  await expect(page.getByText("Credits to spend: 90.")).toBeVisible();

  await page.getByRole("link", { name: "Billing" }).click();
  await page.getByText("History").click();
  await expect(page.getByRole("row", { name: /Spent on Transcripts.*-10/ })).toBeVisible();
  expect([await tenant.paid(), (await new AxeBuilder({ page }).analyze()).violations]).toEqual([300, []]);
});

test("set a cap and meet it", async ({ page, demo }) => {
  const tenant = await (await newOwner(page, demo)).buy("creator_monthly", 1);
  await page.goto(tenant.path("/settings/billing"));
  await expect(page.getByRole("region", { name: "Creator plan" })).toContainText("plus recent and further extra use");
  await page.getByRole("button", { name: "Set the cap" }).click();
  await page.getByLabel("Cap for a month, in USD").fill("1.50");
  await page.getByRole("dialog").getByRole("button", { name: "Save" }).click();
  await expect(page.getByRole("region", { name: "Spend cap" })).toContainText("Cap$1.50");
  ok(await tenant.use("dub", 11));

  await page.goto(tenant.path("/playground"));
  await page.getByRole("button", { name: "Run dub" }).click();
  await expect(page.getByRole("dialog")).toContainText("Your spend cap leaves no room for more.");
  await page.getByRole("dialog").getByRole("link").click();
  await expect(page.getByRole("region", { name: "Spend cap" })).toContainText("Spent this month$1.50");
});

test("across two app processes, 1,000 parallel uses and holds with retries take all there is, and no more", async ({
  demo,
}) => {
  const PORT = String(await freePort());
  const settings = JSON.parse(readFileSync(join(demo.run.cwd, ".data/settings.json"), "utf8"));
  const second = await startProcess("app", { ...settings, PORT });
  try {
    const [first, other] = [await creator(demo), connect({ ...demo, app_url: `http://127.0.0.1:${PORT}` })];
    const apps = [first, spender(other, other.tenantNamed(first.id))];
    for (const credits of [75, 125]) await first.give(credits);
    ok(await first.setCap(800));
    const work = async (_, n) => {
      const job = n % 3 === 2 ? n - 1 : n;
      if (job % 5 > 1) return apps[n % 2].use("transcript", 1, `job-${job}`);
      const hold = await apps[n % 2].hold("transcript", 1, undefined, `job-${job}`);
      return hold.status === 200 ? apps[(n + 1) % 2].finish(hold.body, 1) : hold;
    };
    const replies = await Promise.all(Array.from({ length: 1000 }, work));
    expect(new Set(replies.map(({ status }) => status))).toEqual(new Set([200, 429]));
    expect(new Set(replies.flatMap(({ body }) => body.id ?? [])).size).toBe(20 + 100 + 80);
    expect([await first.credits(), await first.cap()]).toMatchObject([
      { balance: 0, held: 0 },
      { spent: 800, held: 0 },
    ]);
    const [{ units }] =
      await demo.sql`select sum(quantity)::int as units from meter_reports where tenant_id = ${first.id}`;
    expect([units, (await first.meter("transcript")).used]).toEqual([80, 200]);
  } finally {
    await second.stop();
  }
});
