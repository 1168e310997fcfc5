import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ok } from "../support/client";
import { scratchFolder } from "../support/demo";
import { textOf } from "../support/pdf";
import { expect, launchDemo, test } from "./fixtures";

test("¥500 reads as 500 yen, and a renewal at 02:00 UTC as the day before in New York, on page, quote, mail and PDF", async ({
  browser,
}) => {
  test.setTimeout(300_000);
  const folder = scratchFolder();
  const CATALOG_PATH = join(folder, "yen.yaml");
  writeFileSync(
    CATALOG_PATH,
    readFileSync("catalog.yaml", "utf8")
      .replace("currency: usd", "currency: jpy")
      .replace("amount: 2000", "amount: 500"),
  );
  await launchDemo({ CATALOG_PATH }, async (demo) => {
    const year = new Date().getUTCFullYear() + 1;
    await demo.advance((Date.UTC(year, 2, 10, 2) - Date.now()) / 1000);
    const tenant = await demo.tenant();
    ok(await tenant.v1("PUT", "", { name: "New York", time_zone: "America/New_York" }));
    await tenant.buy("team_monthly", 1);
    const renewal = `April 9, ${year}`;

    const page = await (await browser.newContext({ baseURL: demo.app_url, timezoneId: "Asia/Tokyo" })).newPage();
    await page.goto(ok(await tenant.v1("POST", "/sessions", { email: "reader@example.com", role: "owner" })).url);
    await expect(page.getByText(`¥500 on ${renewal}`)).toBeVisible();
    await page.getByRole("button", { name: "Change seats" }).click();
    await page.getByRole("dialog").getByLabel("Seats").fill("2");
    await page.getByRole("button", { name: "See the price" }).click();
    await expect(page.getByRole("button", { name: "Pay ¥500" })).toBeVisible();
    await expect(page.getByRole("dialog")).toContainText(`Next invoice, on ${renewal}`);

    const mail = async () =>
      (
        await demo.sql`select text from demo_outbox where subject like 'Welcome%' and recipient like ${`${tenant.id}%`}`
      )[0]?.text;
    await expect.poll(mail).toContain(`The next bill is ¥500, on ${renewal}.`);
    const pdf = await page.request.get(`/t/${tenant.slug}/settings/invoices/${(await tenant.invoices())[0].id}/pdf`);
    expect(await textOf(await pdf.body())).toMatch(new RegExp(`${renewal}.*Total ¥500 `));
  });
  rmSync(folder, { recursive: true });
});
