import { CARDS, DAY, ok } from "../support/client";
import { expect, newOwner, test } from "./fixtures";

test("a renewal fails: day 6 has access, day 8 does not, and a new card restores it", async ({ page, demo }) => {
  const tenant = await (await newOwner(page, demo)).buy();
  await tenant.useCard(CARDS.failsLater);
  await demo.advance(31.1 * DAY);
  const [{ status_transitions }] = await tenant.invoices();
  const day = async (number) => {
    const [{ offset }] = await demo.sql`select sandbox_offset_seconds as offset from installation`;
    await demo.advance(status_transitions.finalized_at + number * DAY - Date.now() / 1000 - offset);
    await page.goto("/playground");
    await page.getByRole("button", { name: "Custom agent rules" }).click();
  };
  const deadline = new Date((status_transitions.finalized_at + 7 * DAY) * 1000).toLocaleDateString("en", {
    dateStyle: "long",
    timeZone: "UTC",
  });
  const banner = page.getByText(`Access to Team ends on ${deadline}`);
  await page.goto("/settings/members");
  await expect(banner).toBeVisible();

  await day(6);
  expect((await tenant.invoices())[0].attempt_count).toBeGreaterThan(1);
  await expect(page.getByText("Allowed: Custom agent rules.")).toBeVisible();
  await expect(banner).toBeVisible();
  await day(8);
  await expect(page.getByRole("dialog")).toContainText("A payment is overdue.");

  await page.goto("/billing/upgrade");
  await expect(page.getByRole("button", { name: /Choose|Switch/ })).toHaveCount(0);
  await page.getByRole("button", { name: "Update card" }).click();
  await page.getByLabel("Card number").fill(CARDS.good);
  await page.getByRole("button", { name: "Save card" }).click();
  await expect(page.getByRole("region", { name: "Team plan" })).toContainText("Active");
  await expect(page.getByText("A payment is overdue")).toBeHidden();
});

test("an open invoice is listed, shown with all its lines, downloaded and paid", async ({ page, demo }) => {
  const tenant = await (await newOwner(page, demo)).buy();
  const customer = await tenant.customer();
  const { id } = await demo.stripe.invoices.create({ customer, auto_advance: false });
  for (let n = 1; n <= 14; n++)
    await demo.stripe.invoiceItems.create({
      customer,
      invoice: id,
      amount: 100,
      currency: "usd",
      description: `Line ${n}`,
    });
  const { number } = await demo.stripe.invoices.finalizeInvoice(id);
  await tenant.sync();
  await page.getByRole("link", { name: "Invoices" }).click();
  await expect(page.getByRole("row", { name: number })).toContainText(/Open.*\$14.00/);
  await page.getByRole("link", { name: number }).click();
  await expect(page.getByRole("cell", { name: /^Line \d+/ })).toHaveCount(14);
  for (const name of ["Download PDF", "Stripe's PDF"]) {
    const file = await page.request.get(await page.getByRole("link", { name }).getAttribute("href"));
    expect((await file.body()).subarray(0, 5).toString(), name).toBe("%PDF-");
  }
  await page.getByRole("button", { name: "Pay this invoice" }).click();
  await page.getByLabel("Card number").fill(CARDS.good);
  await page.getByRole("button", { name: /^Pay/ }).click();
  await expect.poll(async () => ok(await tenant.v1("GET", "/invoices")).invoices[0].status).toBe("paid");
});

test("the language follows the browser, then the tenant, then the reader's choice, and goes to Checkout", async ({
  browser,
  demo,
}) => {
  const page = await (await browser.newContext({ baseURL: demo.app_url, locale: "fr-CA" })).newPage();
  const tenant = await demo.tenant();
  await page.goto(
    ok(await tenant.v1("POST", "/sessions", { email: "reader@example.com", role: "owner", page: "/billing/upgrade" }))
      .url,
  );
  const html = page.locator("html");
  await expect(html).toHaveAttribute("lang", "fr");
  ok(await tenant.v1("PUT", "", { name: "Test", locale: "de" }));
  await page.reload();
  await expect(html).toHaveAttribute("lang", "de");
  await page.getByRole("region", { name: "Team", exact: true }).getByRole("button").click();
  await page.waitForURL(`${demo.sandbox_url}/**`);
  expect((await demo.stripe.checkout.sessions.list({ customer: await tenant.customer() })).data[0].locale).toBe("de");

  await page.goto("/settings/billing");
  await page.getByRole("contentinfo").getByRole("combobox").selectOption("ar");
  await expect(html).toHaveAttribute("dir", "rtl");
  await demo.sql`update tenants set locale = '??', time_zone = 'Nowhere' where id = ${tenant.id}`;
  expect((await page.reload()).status()).toBe(200);
  await expect(page.getByRole("heading", { level: 2 }).first()).toContainText("Free");
});
