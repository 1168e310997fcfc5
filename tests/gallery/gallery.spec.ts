// Every page in every billing state and every look, checked and photographed into test-results/gallery.
import { expect, test } from "../e2e/fixtures";
import { ok } from "../support/client";
import { expectNoSidewaysScroll, expectSound, whenLoaded } from "../support/soundness";
import { STATES } from "./states";

test.use({ demoSettings: { ADMIN_EMAILS: "owner@example.com" } });

async function photograph(page, name) {
  const direction = test.info().project.name;
  for (const width of [1280, 375]) {
    for (const colorScheme of ["light", "dark"]) {
      const look = `${name}.${direction}.${width}.${colorScheme}`;
      await page.setViewportSize({ width, height: 720 });
      await page.emulateMedia({ colorScheme });
      // Between them, the two directions take axe through all four pairs of width and colour.
      const withAxe = ((width === 1280) === (colorScheme === "light")) === (direction === "ltr");
      if (withAxe) await expectSound(page, look);
      // The table of usage may scroll, as it has a column for each meter.
      await expectNoSidewaysScroll(page, look, name.startsWith("usage") ? "html" : "html, :has(> table)");
      await page.screenshot({ path: `test-results/gallery/${look}.png`, fullPage: true });
    }
  }
}

async function visit(page, url, name) {
  await page.goto(url);
  await whenLoaded(page);
  await page.waitForLoadState("networkidle");
  await photograph(page, name);
}

async function signIn(page) {
  await page.goto("/login");
  await page.getByRole("button", { name: "Sample owner" }).click();
  await page.waitForURL("**/playground");
}

let errors;
test.beforeEach(({ page }) => {
  errors = [];
  page.on("pageerror", (error) => errors.push(`${page.url()}: ${error.message}`));
});
test.afterEach(() => expect(errors).toEqual([]));

for (const [state, reach] of Object.entries(STATES)) {
  test(`a tenant that is ${state}`, async ({ page, demo }) => {
    const tenant = await demo.tenant("Sample Trading Company");
    ok(await tenant.v1("POST", "/members", { email: "owner@example.com", role: "owner" }));
    ok(await tenant.v1("POST", "/members", { email: "someone.with.a.long.address@example.com", role: "member" }));
    await reach(demo, tenant);
    expect((await tenant.sync()).state).toBe(state.split("-")[0]);
    await tenant.use("fix", 4);
    await tenant.use("doc_run");
    await signIn(page);

    const [invoice] =
      await demo.sql`select id, account_id from invoices where tenant_id = ${tenant.id} order by created_at desc`;
    const [checkout] = await demo.sql`select id from checkouts where tenant_id = ${tenant.id}`;
    const own = `/t/${tenant.slug}`;
    const pages = {
      ...Object.fromEntries(
        ["billing", "members", "invoices", "usage", "activity"].map((name) => [name, `${own}/settings/${name}`]),
      ),
      plans: `${own}/billing/upgrade`,
      playground: `${own}/playground`,
      invoice: invoice && `${own}/settings/invoices/${invoice.id}`,
      success: checkout && `${own}/billing/success?session_id=${checkout.id}`,
      // The console is in English alone.
      ...(test.info().project.name === "ltr" && {
        "admin-tenant": `/admin/tenants/${tenant.id}`,
        "admin-invoice": invoice && `/admin/tenants/${tenant.id}/accounts/${invoice.account_id}/${invoice.id}`,
      }),
    };
    for (const [name, url] of Object.entries(pages)) if (url) await visit(page, url, `${name}.${state}`);
  });
}

test("the pages that have no billing state", async ({ page }) => {
  for (const url of ["/pricing", "/login", "/login/sent", "/nowhere"])
    await visit(page, url, url.slice(1).replace("/", "-"));
  await signIn(page);
  const staff = ["/admin", "/admin/tenants", "/admin/events", "/admin/integrations", "/admin/tenants/nobody"];
  for (const url of ["/new", "/invite/none", "/demo/outbox", "/t/acme/settings/invoices/none", ...staff])
    await visit(page, url, url.slice(1).replaceAll("/", "-"));
});

test("dialogs, and what waits or fails", async ({ page, demo }) => {
  const tenant = await demo.tenant("Sample Trading Company");
  ok(await tenant.v1("POST", "/members", { email: "owner@example.com", role: "owner" }));
  await tenant.buy();
  await signIn(page);
  const billing = `/t/${tenant.slug}/settings/billing`;
  const [plan, dialog] = [page.getByRole("region").first(), page.getByRole("dialog")];

  await page.goto(billing);
  await plan.getByRole("button").last().click();
  await photograph(page, "dialog-cancel");
  await page.keyboard.press("Escape");
  await plan.getByRole("button").first().click();
  await dialog.getByRole("spinbutton").fill("8");
  await page.keyboard.press("Enter");
  await expect(dialog.getByRole("definition").first()).toBeVisible();
  await photograph(page, "dialog-quote");
  await page.route(billing, () => {});
  await dialog.getByRole("button").nth(1).click();
  await expect(dialog.locator("[aria-busy=true]")).toBeVisible();
  await photograph(page, "dialog-pending");
  await page.unrouteAll();

  await page.goto(billing);
  await whenLoaded(page);
  await page.locator("[name=billingEmail]").fill("not an address");
  await page.keyboard.press("Enter");
  await expect(page.locator("[aria-invalid=true]")).toBeFocused();
  await photograph(page, "refused-field");

  await page.goto(`/t/${tenant.slug}/settings/members`);
  await page.getByRole("listitem").getByRole("combobox").selectOption("admin");
  await photograph(page, "unsaved-role");

  for (const [table, url, name] of [
    ["usage_days", billing, "part"],
    ["invitations", billing, "shell"],
    ["ledger", `/admin/tenants/${tenant.id}`, "admin-part"],
    ["usage_days", `/t/${tenant.slug}/settings/usage`, "page"],
  ]) {
    await tenant.v1("POST", "/grants", { plan: "enterprise", reason: "For the usage page" });
    if (name !== "shell") {
      await demo.sql.begin(async (sql) => {
        await sql`lock table ${sql(table)}`;
        await page.goto(url, { waitUntil: "commit" });
        await expect(page.locator("[role=status][aria-label]").first()).toBeVisible();
        await photograph(page, `loading-${name}`);
      });
      await whenLoaded(page);
    }
    await demo.sql`alter table ${demo.sql(table)} rename to away`;
    await page.goto(url);
    await expect(page.getByRole("main").getByRole("alert")).toBeVisible();
    await photograph(page, `failed-${name}`);
    await demo.sql`alter table away rename to ${demo.sql(table)}`;
  }
  // React reports each failure on the server to the page as well.
  errors = errors.filter((error) => !/Server Components render|error #4(19|41)/.test(error));
});
