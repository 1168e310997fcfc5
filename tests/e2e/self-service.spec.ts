import { CARDS, DAY } from "../support/client";
import { createTenant, expect, followMail, newAddress, newOwner, signIn, test } from "./fixtures";

const dollars = (cents) => (cents / 100).toLocaleString("en", { style: "currency", currency: "USD" });

async function subscriber(page, demo, ...purchase) {
  const tenant = await (await newOwner(page, demo)).buy(...purchase);
  await demo.advance(10 * DAY);
  await page.goto(tenant.path("/settings/billing"));
  return tenant;
}

async function askForSeats(page, seats) {
  await page.getByRole("button", { name: "Change seats" }).click();
  await page.getByRole("dialog").getByLabel("Seats").fill(String(seats));
  await page.getByRole("button", { name: "See the price" }).click();
}

async function switchTo(page, plan) {
  await page.getByRole("link", { name: "Change plan" }).click();
  await page.getByRole("button", { name: `Switch to ${plan}` }).click();
}

const payButton = (page) => page.getByRole("dialog").getByRole("button", { name: /^Pay \$/ });

test("adding seats charges what the button said", async ({ page, demo }) => {
  const tenant = await subscriber(page, demo);
  await expect(page.getByRole("region", { name: "Payment" })).toContainText(/Visa ending in 4242, expires \d\d\/\d{4}/);
  await askForSeats(page, 8);
  await expect(page.getByRole("dialog")).toContainText(
    /Unused time on 5 × Team.*8 × Team.*Due now.*Next invoice, on .*\$160.00/,
  );
  await demo.advance(16 * 60);
  await payButton(page).click();
  await expect(page.getByRole("dialog")).toContainText("That price is no longer valid. Nothing was charged.");
  await expect(payButton(page)).toBeEnabled();
  const label = await payButton(page).textContent();
  await payButton(page).click();
  await expect(page.getByRole("region", { name: "Team plan" })).toContainText("1 of 8 used");
  expect(`Pay ${dollars((await tenant.paid()) - 10_000)}`).toBe(label);
});

test("Team to Business unlocks its features, with the seats kept", async ({ page, demo }) => {
  await subscriber(page, demo);
  await switchTo(page, "Business");
  await payButton(page).click();
  await expect(page.getByRole("region", { name: "Business plan" })).toContainText("1 of 5 used");
  await page.goto("/playground");
  await page.getByRole("button", { name: "Jira integration" }).click();
  await expect(page.getByText("Allowed: Jira integration.")).toBeVisible();
});

test("a declined upgrade leaves the old plan, with a link to finish paying", async ({ page, demo }) => {
  const tenant = await subscriber(page, demo);
  await tenant.useCard(CARDS.failsLater);
  await switchTo(page, "Business");
  await payButton(page).click();
  await expect(page.getByRole("link", { name: "Finish paying" })).toBeVisible();
  await page.goto("/settings/billing");
  await expect(page.getByRole("region", { name: "Team plan" })).toContainText(
    "Waiting for payment: Business, 5 seats, monthly.",
  );
  await page.getByRole("button", { name: "Finish paying" }).click();
  await page.getByLabel("Card number").fill(CARDS.good);
  await page.getByRole("button", { name: /^Pay/ }).click();
  await expect.poll(async () => (await tenant.status()).tier).toBe("business");
});

test("a preview that fails shows an error, never a price", async ({ page, demo }) => {
  const tenant = await subscriber(page, demo);
  await askForSeats(page, 5);
  await expect(page.getByRole("dialog").getByRole("alert")).toHaveText("That is what you have already.");
  await page.route(`**${tenant.path("/settings/billing")}`, (route) => route.abort());
  await page.getByRole("button", { name: "Try again" }).click();
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("The server did not answer.");
  await expect(page.getByRole("dialog")).not.toContainText("$");
});

test("a downgrade is planned, can be undone, and lands at the renewal", async ({ page, demo }) => {
  await subscriber(page, demo, "business_monthly", 5);
  const business = page.getByRole("region", { name: "Business plan" });
  for (const undo of [true, false]) {
    await switchTo(page, "Team");
    await expect(page.getByRole("dialog")).toContainText(/Due now\s*\$0.00.*\$100.00/);
    await page.getByRole("button", { name: "Confirm change" }).click();
    await expect(business).toContainText(/Planned for .*: Team, 5 seats, monthly./);
    if (undo) await page.getByRole("button", { name: "Undo" }).click();
    await expect(business).toContainText(undo ? "$200.00 on" : "$100.00 on");
  }
  await demo.advance(22 * DAY);
  await page.reload();
  await expect(page.getByRole("region", { name: "Team plan" })).toContainText("Active");
});

test("after cancelling, access lasts to the period's end, and then the plan is free", async ({ page, demo }) => {
  const tenant = await subscriber(page, demo);
  for (const resume of [true, false]) {
    await page.getByRole("button", { name: "Cancel subscription" }).click();
    await page.getByLabel("Why are you leaving?").fill("Project ended");
    await page.getByRole("button", { name: "Confirm cancellation" }).click();
    await expect(page.getByRole("region", { name: "Team plan" })).toContainText("You keep Team until");
    if (resume) await page.getByRole("button", { name: "Resume subscription" }).click();
  }
  await demo.advance(17 * DAY);
  expect((await tenant.feature("custom_agent_rules")).status).toBe(200);
  await demo.advance(5 * DAY);
  await page.reload();
  await expect(page.getByRole("region", { name: "Free plan" })).toContainText("Your subscription to Team ended on");
});

test("a cancellation in the portal shows here, without waiting for its event", async ({ page, demo }) => {
  await subscriber(page, demo);
  await demo.delivery("drop");
  await page.getByRole("button", { name: "Open Stripe portal" }).click();
  await expect(page.getByRole("heading", { name: "Billing portal" })).toBeVisible();
  await page.getByText("Cancel subscription").click();
  await page.getByRole("button", { name: "Confirm cancellation" }).click();
  await page.getByRole("link", { name: "Return" }).click();
  await demo.delivery("normal");
  await expect(page.getByRole("region", { name: "Team plan" })).toContainText("You keep Team until");
});

test("one owner with two tenants in two tabs changes only the tenant on the page", async ({ page, demo, context }) => {
  const first = await subscriber(page, demo);
  const otherTab = await context.newPage();
  const second = await (await createTenant(otherTab, demo)).buy();
  await otherTab.goto(second.path("/settings/billing"));
  await askForSeats(page, 9);
  await payButton(page).click();
  await expect(page.getByRole("region", { name: "Team plan" })).toContainText("of 9 used");
  expect([(await first.status()).seats, (await second.status()).seats]).toEqual([9, 5]);
});

test("inviting into a full tenant offers the seat with its quote, and the guest joins by mail", async ({
  page,
  demo,
  browser,
}) => {
  const tenant = await subscriber(page, demo, "team_monthly", 1);
  const guest = newAddress();
  await page.getByRole("link", { name: "Members" }).click();
  await page.getByRole("button", { name: "Leave" }).click();
  await expect(page.getByRole("dialog")).toContainText("Make someone else an owner first.");
  await page.keyboard.press("Escape");
  await page.getByLabel("Email addresses").fill("not-an-address");
  await page.getByRole("button", { name: "Send invitations" }).click();
  await expect(page.getByText("“not-an-address” is not an email address.")).toBeVisible();
  await expect(page.getByLabel("Email addresses")).toHaveValue("not-an-address");
  await page.getByLabel("Email addresses").fill(`Guest <${guest.toUpperCase()}>`);
  await page.getByRole("button", { name: "Send invitations" }).click();
  await expect(page.getByRole("dialog", { name: "Add a seat" })).toContainText("Team, 2 seats, monthly");
  await payButton(page).click();
  await expect(page.getByRole("region", { name: "Pending invitations" })).toContainText(guest);

  const guestPage = await (await browser.newContext({ baseURL: demo.app_url })).newPage();
  await followMail(guestPage, guest, /Join/);
  await guestPage.waitForURL("**/login*");
  await signIn(guestPage, guest);
  await guestPage.getByRole("button", { name: "Accept invitation" }).click();
  await expect(guestPage.getByText("2 of 2 seats used")).toBeVisible();
  await guestPage.getByRole("link", { name: "Billing" }).click();
  await expect(guestPage.getByRole("region", { name: "Team plan" })).toBeVisible();
  await expect(guestPage.getByRole("main").getByRole("button")).toHaveCount(0);

  const { id, items } = await tenant.subscription();
  await demo.stripe.subscriptions.update(id, { items: [{ id: items.data[0].id, quantity: 1 }] });
  await expect.poll(async () => (await tenant.status()).seats).toBe(1);
  await page.reload();
  const banner = page.getByText("2 seats are in use, but the plan has 1.");
  await expect(banner).toBeVisible();
  await page.getByRole("button", { name: "Remove" }).click();
  await page.getByRole("dialog").getByRole("button", { name: "Remove" }).click();
  await expect(banner).toBeHidden();
});

test("billing details are saved, a code is applied, and the tenant can be deleted", async ({ page, demo }) => {
  const tenant = await subscriber(page, demo);
  const coupon = await demo.stripe.coupons.create({ percent_off: 10, duration: "forever" });
  await demo.stripe.promotionCodes.create({ promotion: { type: "coupon", coupon: coupon.id }, code: "TENOFF" });
  await page.getByRole("button", { name: "Add a promotion code" }).click();
  await page.getByRole("dialog").getByRole("textbox").fill(" tenoff ");
  await page.getByRole("button", { name: "Apply" }).click();
  await expect(page.getByRole("main")).toContainText(/\$90.00 on.*10% off/);

  await page.getByLabel("Name").fill("Renamed");
  await page.getByLabel("Time zone").fill("America/New_York");
  await page.getByRole("button", { name: "Save details" }).click();
  await expect(page.getByRole("button", { name: "Renamed" })).toBeVisible();

  await page.getByRole("button", { name: "Delete organization" }).click();
  await page.getByLabel("Type “Renamed” to confirm").fill("Renamed");
  await page.getByRole("button", { name: "Delete for good" }).click();
  await page.waitForURL("**/new*");
  expect((await tenant.subscription()).status).toBe("canceled");
});
