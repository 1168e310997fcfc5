import { pagesUnder } from "../support/app-tree";
import { ok } from "../support/client";
import { expectSound, whenLoaded } from "../support/soundness";
import { expect, launchDemo, newOwner, payAtCheckout, test } from "./fixtures";

const LOOKS = [
  { viewport: { width: 1280, height: 800 }, colorScheme: "light", locale: "en" },
  { viewport: { width: 375, height: 700 }, colorScheme: "dark", locale: "ar" },
];

test("no page has a serious violation or scrolls sideways, wide and light, or narrow, dark and right-to-left", async ({
  browser,
}) => {
  test.setTimeout(400_000);
  await launchDemo({ DEMO_HISTORY: "", ADMIN_EMAILS: "owner@example.com" }, async (demo) => {
    const samples = await demo.sql`select id, slug from tenants where id like 'sample-%'`;
    const states = new Map();
    for (const { id, slug } of samples) states.set((await demo.tenantNamed(id).status()).state, { id, slug });
    expect([samples.length, [...states.keys()]]).toEqual([
      28,
      expect.arrayContaining([
        "none",
        "processing",
        "trialing",
        "active",
        "canceling",
        "grace",
        "past_due",
        "paused",
        "ended",
      ]),
    ]);
    for (const { id } of states.values()) {
      await demo.sql`insert into members (tenant_id, user_id, role, created_at) select ${id}, id, 'owner', now() from users where email = 'owner@example.com'`;
    }

    const tenant = demo.tenantNamed("acme");
    const session = await tenant.checkout("business_monthly", 5);
    ok(await demo.pay(session));
    await tenant.sync();
    await tenant.use("fix");
    const [{ id: invoice, account_id }] = await demo.sql`select id, account_id from invoices where tenant_id = 'acme'`;
    const [{ id: invitation }] = await demo.sql`insert into invitations (tenant_id, email, role, created_at, expires_at)
      values ('sample-1', 'owner@example.com', 'member', now(), now() + interval '1 day') returning id`;
    const shown = pagesUnder("").filter((path) => path && !/last-tenant|handoff|return$|\[slug\]$/.test(path));
    const urls = shown.map((path) => {
      const id = path.startsWith("/admin") ? "acme" : path.startsWith("/invite") ? invitation : invoice;
      const filled = path
        .replace("[slug]", "acme")
        .replace("[id]", id)
        .replace("[account]", account_id)
        .replace("[invoice]", invoice);
      return `${filled}?session_id=${session}&switch=1`;
    });

    for (const [place, look] of LOOKS.entries()) {
      const page = await (await browser.newContext({ ...look, baseURL: demo.app_url })).newPage();
      await page.goto("/login");
      await page.getByRole("button", { name: "Sample owner" }).click();
      await page.waitForURL("**/playground");
      const billing = [...states.values()]
        .filter((_, n) => n % 2 === place)
        .map(({ slug }) => `/t/${slug}/settings/billing`);
      for (const url of [...urls, ...billing, "/nowhere"]) {
        expect((await page.goto(url)).status(), url).toBe(url === "/nowhere" ? 404 : 200);
        await whenLoaded(page);
        await expectSound(page, `${url} in ${look.locale}`);
      }
    }
  });
});

test("seats are changed by keyboard alone; the dialog holds the focus and gives it back, and the change is announced", async ({
  page,
  demo,
}) => {
  await (await newOwner(page, demo)).buy();
  await page.goto("/settings/billing");
  const opener = page.getByRole("button", { name: "Change seats" });
  await expect(opener).toBeEnabled();
  await opener.press("Enter");
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.type("6\n");
  const pay = page.getByRole("button", { name: /^Pay/ });
  await expect(pay).toBeEnabled();
  await expect(page.getByRole("dialog").getByRole("status")).toContainText("Due now");
  await expectSound(page, "the quote");
  for (let presses = 0; presses < 6; presses++) await page.keyboard.press("Tab");
  await expect(pay).toBeFocused();
  await page.keyboard.press("Enter");
  await expect(page.locator("[aria-live=polite]")).toHaveText("Your subscription is updated.");
  await expect(opener).toBeFocused();
});

test("the demo's tour leads from a limit to the console", async ({ page, demo }) => {
  await newOwner(page, demo);
  await page.getByRole("button", { name: "Run doc_run" }).click();
  await page.getByRole("link", { name: "See the plans" }).click();
  await page.getByRole("button", { name: "Choose Team" }).click();
  await payAtCheckout(page);
  await expect(page.getByRole("heading", { name: "You are on Team" })).toBeVisible();
  await page.getByRole("link", { name: "Playground" }).click();
  await page.getByRole("link", { name: "Open billing" }).click();
  await page.getByRole("button", { name: "Change seats" }).click();
  await page.getByRole("dialog").getByLabel("Seats").fill("2");
  await page.getByRole("button", { name: "See the price" }).click();
  await page.getByRole("button", { name: /^Pay/ }).click();
  await expect(page.locator("[aria-live=polite]")).toHaveText("Your subscription is updated.");
  await page.getByRole("link", { name: "Playground" }).click();
  await page.getByRole("button", { name: "Fail the renewal" }).click();
  await expect(page.getByText("Access to Team ends on")).toBeVisible();
  await page.getByRole("link", { name: "Switch to staff" }).click();
  await page.getByRole("button", { name: "Sample staff" }).click();
  await expect(page.getByText(/first failed to pay on .* and counts until grace ends/)).toBeVisible();
});
