import { CARDS, ok } from "../support/client";
import { whenLoaded } from "../support/soundness";
import { expect, newOwner, test } from "./fixtures";

test("a refused field keeps its text, takes the focus, and is named in the reader's language", async ({
  page,
  demo,
}) => {
  await newOwner(page, demo);
  await page.goto("/settings/billing");
  await whenLoaded(page);
  await page.keyboard.press("Tab");
  await page.getByRole("link", { name: "Skip to the content" }).press("Enter");
  await expect(page.getByRole("main")).toBeFocused();

  await page.getByRole("contentinfo").getByRole("combobox").selectOption("de");
  await expect(page.getByRole("heading", { name: "Abrechnung", exact: true })).toBeVisible();
  await whenLoaded(page);
  await expect(page.getByRole("contentinfo").getByRole("combobox")).toHaveValue("de");
  const field = page.locator("[name=billingEmail]");
  await field.fill("no address");
  await page.locator("form [type=submit]").click();
  await expect(page.getByRole("main").getByRole("alert")).toHaveText(
    /^[^:]*E-Mail[^:]*: muss eine E-Mail-Adresse sein\.$/,
  );
  await expect(field).toBeFocused();
  await expect(field).toHaveValue("no address");
  await expect(field).toHaveAttribute("aria-invalid", "true");
});

test("a part that is slow or fails leaves the rest of its page working, and can be tried again", async ({
  page,
  demo,
}) => {
  const tenant = await newOwner(page, demo);
  const usage = page.getByRole("region", { name: "Usage" });
  await demo.sql.begin(async (sql) => {
    await sql`lock table usage_days`;
    await page.goto(tenant.path("/settings/billing"), { waitUntil: "commit" });
    await expect(usage.getByRole("status", { name: "Loading" })).toBeVisible();
    await expect(page.getByRole("button", { name: "Save details" })).toBeEnabled();
  });

  for (const [table, message] of [
    ["usage_days", "This part could not be shown."],
    ["sessions", "The page could not be shown."],
  ]) {
    await demo.sql`alter table ${demo.sql(table)} rename to away`;
    try {
      await page.reload();
      await expect(page.getByText(message)).toBeVisible();
    } finally {
      await demo.sql`alter table away rename to ${demo.sql(table)}`;
    }
    await page.getByRole("button", { name: "Try again" }).click();
    await expect(usage).toContainText("Nothing was used on these days.");
  }

  await page.goto(tenant.path("/settings/invoices/in_none"));
  await expect(page.getByRole("heading", { name: "Page not found" })).toBeVisible();
  await expect(page.getByRole("navigation")).toBeVisible();
  expect(await (await page.request.get("/admin/events")).text()).not.toContain("Events and jobs");
});

test("a button that leaves for Checkout stays busy while Checkout loads", async ({ page, demo }) => {
  const tenant = await newOwner(page, demo);
  await page.goto(tenant.path("/billing/upgrade"));
  // With no content the browser stays on the page, as it does while the next one is on its way.
  await page.route(`${demo.sandbox_url}/**`, (route) => route.fulfill({ status: 204 }));
  await page.getByLabel("Seats").fill("7");
  const choose = page.getByRole("button", { name: "Choose Team" });
  await Promise.all([page.waitForResponse(`${demo.sandbox_url}/**`), choose.click()]);
  await choose.click({ force: true });
  await page.getByText("Annual").click();
  await expect(choose).toHaveAttribute("aria-busy", "true");
  expect(await demo.sql`select from checkouts where tenant_id = ${tenant.id}`).toHaveLength(1);
  await page.reload();
  await expect(page.getByLabel("Seats")).toHaveValue("7");
});

test("pages say what is held, planned and owed, and offer nothing that would be wrong", async ({ page, demo }) => {
  const tenant = await newOwner(page, demo);
  const card = (name) => page.getByRole("region", { name, exact: true });
  await tenant.buy("business_monthly", 5, { bank: "succeeds" });

  await page.goto(tenant.path(`/settings/invoices/${(await tenant.invoices())[0].id}`));
  await expect(card("Summary")).toContainText("Payment on its way");
  await expect(page.getByRole("button", { name: "Pay this invoice" })).toHaveCount(0);

  await demo.advance(5 * 86_400);
  await tenant.useCard(CARDS.failsLater);
  const { amount_due } = await tenant.change(6);
  await page.goto(tenant.path("/settings/billing"));
  await expect(card("Business plan")).toContainText("$40.00 per seat a month");
  await expect(card("Business plan")).toContainText(`Amount due: $${(amount_due / 100).toFixed(2)}.`);
  await page.getByRole("button", { name: "Discard" }).click();
  await expect(card("Business plan")).not.toContainText("Amount due");

  await tenant.change("team_monthly");
  await page.goto(tenant.path("/billing/upgrade"));
  await expect(card("Team")).toContainText("Starts on");

  await demo.advance(28 * 86_400);
  ok(await tenant.v1("POST", "/grants", { plan: "enterprise", reason: "A contract" }));
  await page.goto(tenant.path("/settings/activity"));
  await expect(page.getByRole("main").getByRole("alert")).toContainText(
    "A payment for Team is overdue. Amount due: $100.00.",
  );
  await expect(page.getByRole("row", { name: "subscription.plan_changed" })).toContainText(
    /Plan changed.*from: business\s+to: team/,
  );
  await page.goto(tenant.path("/settings/members"));
  await page.getByRole("button", { name: "Change seats" }).click();
  await expect(page.getByRole("dialog").getByLabel("Seats")).toHaveValue("5");

  ok(await tenant.billing("cancel"));
  await page.goto(tenant.path("/billing/upgrade"));
  await expect(card("Enterprise")).toContainText("Current plan");
});

test("by keyboard, a role changes only when saved, and the focus outlives a row that goes", async ({ page, demo }) => {
  const tenant = await newOwner(page, demo);
  ok(await tenant.v1("POST", "/members", { email: "colleague@example.com", role: "member" }));
  await page.goto(tenant.path("/settings/members"));
  await whenLoaded(page);
  const role = page.getByLabel("Role of colleague@example.com");
  for (const key of ["ArrowUp", "ArrowUp", "Tab"]) await role.press(key);
  await page.keyboard.press("Enter");
  await expect(page.getByText("colleague@example.com now has the role Admin.")).toBeVisible();
  await expect(role).toBeFocused();
  expect(await demo.sql`select from ledger where tenant_id = ${tenant.id} and type = 'member.changed'`).toHaveLength(1);

  await page.getByLabel("Email addresses").fill("Person, Sample <Invited@Example.com>");
  await page.getByRole("button", { name: "Send invitations" }).click();
  await page.getByRole("button", { name: "Revoke" }).press("Enter");
  await expect(page.getByRole("region", { name: "Pending invitations" })).toBeFocused();
});
