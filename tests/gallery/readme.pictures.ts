// The pictures in docs/images, taken from the demo.
import { resolve } from "node:path";
import { expect, launchDemo, test } from "../e2e/fixtures";
import { DAY, ok } from "../support/client";
import { whenLoaded } from "../support/soundness";

test.use({ baseURL: undefined, viewport: { width: 1040, height: 910 } });

async function enter(page, user, url) {
  await page.goto("/login");
  await page.getByRole("button", { name: user }).click();
  await page.waitForURL(({ pathname }) => pathname !== "/login");
  await page.goto(url);
  await whenLoaded(page);
  await page.waitForLoadState("networkidle");
}

const photograph = (subject, name) => subject.screenshot({ path: `docs/images/${name}.png`, animations: "disabled" });

// A demo's settings are its worker's, which a file can set only once. These tests each start their own.
const inDemo = (browser, settings, work) =>
  launchDemo(settings, async (demo) => work(await browser.newPage({ baseURL: demo.app_url }), demo));

test("the billing page, and a quote", ({ browser }) =>
  inDemo(browser, { CATALOG_PATH: resolve("examples/catalog.yaml") }, async (page, demo) => {
    const tenant = await demo.tenant("Sample Design Studio");
    await tenant.buy("agency_monthly", 5);
    ok(await tenant.v1("POST", "/members", { email: "owner@example.com", role: "owner" }));
    for (const name of ["ana", "ben", "chi"])
      ok(await tenant.v1("POST", "/members", { email: `${name}@example.com`, role: "member" }));
    ok(await tenant.use("project", 7));
    for (let day = 0; day < 55; day++) {
      await demo.advance(DAY);
      ok(await tenant.use("render", day % 7 > 4 ? 6 : 24 + ((day * 7) % 17)));
      ok(await tenant.use("api_call", day % 7 > 4 ? 3 : 8 + ((day * 5) % 11)));
    }
    await enter(page, "Sample owner", `/t/${tenant.slug}/settings/billing`);
    await photograph(page, "billing");

    const dialog = page.getByRole("dialog");
    await page.getByRole("button", { name: "Change seats" }).click();
    await dialog.getByRole("spinbutton").fill("8");
    await page.keyboard.press("Enter");
    await expect(dialog.getByText("Due now")).toBeVisible();
    await photograph(dialog, "quote");
  }));

test("the console", ({ browser }) =>
  inDemo(browser, { DEMO_HISTORY: "on" }, async (page) => {
    await enter(page, "Sample staff", "/admin");
    await photograph(page, "console");
  }));
