import { type Browser, chromium, type Page, expect as see } from "@playwright/test";
import type Stripe from "stripe";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { browserPath } from "../support/browser";
import { type Bench, CARDS, DAY, openBench } from "./bench";

let browser: Browser;
beforeAll(async () => {
  browser = await chromium.launch({ executablePath: await browserPath() });
});
afterAll(() => browser.close());

async function open(url: string | null | undefined, javaScriptEnabled = true): Promise<Page> {
  const page = await browser.newPage({ javaScriptEnabled });
  onTestFinished(() => page.close());
  await page.goto(String(url));
  return page;
}

const press = (page: Page, name: string): Promise<void> => page.getByRole("button", { name, exact: true }).click();

describe("Checkout", () => {
  it("charges the total it shows, after a new quantity, a code, a decline and 3-D Secure", async () => {
    const { stripe, checkout } = await openBench();
    await stripe.promotionCodes.create({
      code: "HALF",
      promotion: { type: "coupon", coupon: (await stripe.coupons.create({ percent_off: 50 })).id },
    });
    const { id, url } = await checkout({ allow_promotion_codes: true });
    const page = await open(url);
    await page.getByLabel("Promotion code").fill("HALF");
    await press(page, "Apply");
    await see(page.getByRole("row", { name: "Total due today" })).toContainText("$50.00");
    await page.getByLabel("Card number").fill(CARDS.declined);
    await page.getByLabel("Quantity").fill("8");
    await press(page, "Subscribe");
    await see(page.getByRole("alert")).toHaveText("Your card was declined.");
    await see(page.getByRole("row", { name: "Total due today" })).toContainText("$80.00");
    await page.getByLabel("Card number").fill(CARDS.secureAlways);
    await press(page, "Subscribe");
    await press(page, "Complete authentication");
    await page.waitForURL(`**/_sandbox?session=${id}`);
    expect((await stripe.charges.list()).data).toMatchObject([{ amount: 8000, status: "succeeded" }]);
  });

  it("without JavaScript shows a changed total before it charges it", async () => {
    const { stripe, checkout, price } = await openBench();
    const line_items = [
      {
        price: await price({ product_data: { name: "<i>Team</i>" } }),
        quantity: 1,
        adjustable_quantity: { enabled: true },
      },
    ];
    const page = await open((await checkout({ line_items })).url, false);
    await see(page.getByRole("heading", { level: 1 })).toHaveText("<i>Team</i>");
    await page.getByLabel("Quantity").fill("3");
    await page.getByLabel("Card number").fill(CARDS.good);
    await press(page, "Subscribe");
    await see(page.getByRole("alert")).toContainText("The total has changed");
    await press(page, "Subscribe");
    await page.waitForURL("**/_sandbox*");
    expect((await stripe.charges.list()).data).toMatchObject([{ amount: 6000 }]);
  });
});

describe("the portal", () => {
  type Setup = Bench & {
    id: string;
    item: string;
    visit(flow?: Stripe.BillingPortal.SessionCreateParams.FlowData): Promise<Stripe.BillingPortal.Session>;
  };

  async function setUp(): Promise<Setup> {
    const bench = await openBench();
    const { id, customer, items } = await bench.subscribe();
    const products = items.data.map(({ price }) => ({ product: String(price.product), prices: [price.id] }));
    const { id: configuration } = await bench.stripe.billingPortal.configurations.create({
      features: {
        payment_method_update: { enabled: true },
        subscription_cancel: { enabled: true },
        subscription_update: {
          enabled: true,
          products,
          default_allowed_updates: ["price", "quantity"],
          proration_behavior: "always_invoice",
          schedule_at_period_end: { conditions: [{ type: "decreasing_item_amount" }] },
        },
      },
    });
    const visit: Setup["visit"] = (flow_data) =>
      bench.stripe.billingPortal.sessions.create({ customer, configuration, flow_data, return_url: bench.sandbox.url });
    return { ...bench, id, item: items.data[0]?.id ?? "", visit };
  }

  it("cancels a flexible subscription with cancel_at alone, and renews it", async () => {
    const { stripe, id, visit } = await setUp();
    const page = await open((await visit()).url, false);
    await press(page, "Cancel subscription");
    await press(page, "Confirm cancellation");
    await see(page.getByText("Ends on 01 May 2027")).toBeVisible();
    expect(await stripe.subscriptions.update(id, { cancel_at_period_end: false })).toMatchObject({
      cancel_at: expect.any(Number),
      cancel_at_period_end: false,
    });
    await press(page, "Renew subscription");
    await see(page.getByText("Renews on")).toBeVisible();
    await see(page.getByRole("link", { name: "Return" })).toBeVisible();
    expect((await stripe.subscriptions.retrieve(id)).cancel_at).toBeNull();
  });

  it("schedules a reduction, and then allows neither update nor cancel", async () => {
    const { stripe, id, visit } = await setUp();
    const page = await open((await visit()).url);
    await press(page, "Update subscription");
    await page.getByLabel("Quantity").fill("2");
    await press(page, "Continue");
    await see(page.getByRole("row", { name: "Due on" })).toContainText("$40.00");
    await press(page, "Confirm");
    await see(page.getByText("has a scheduled change")).toBeVisible();
    await see(page.getByRole("button", { name: /subscription/ })).toHaveCount(0);
    await expect(
      visit({ type: "subscription_cancel", subscription_cancel: { subscription: id } }),
    ).rejects.toMatchObject({ statusCode: 400 });
    expect((await stripe.invoices.createPreview({ subscription: id })).total).toBe(4000);
  });

  it("follows deep links, and sends a declined increase to its invoice", async () => {
    const { stripe, sandbox, id, item, visit } = await setUp();
    const after_completion = { type: "redirect", redirect: { return_url: `${sandbox.url}/_sandbox?saved` } } as const;
    const page = await open((await visit({ type: "payment_method_update", after_completion })).url);
    await page.getByLabel("Card number").fill(CARDS.failsLater);
    await press(page, "Save card");
    await page.waitForURL("**/_sandbox?saved");

    await page.goto(
      (
        await visit({
          type: "subscription_update_confirm",
          subscription_update_confirm: { subscription: id, items: [{ id: item, quantity: 9 }] },
        })
      ).url,
    );
    await press(page, "Confirm");
    await press(page, "Pay");
    await see(page.getByRole("alert")).toHaveText("Your card was declined.");
    await page.getByLabel("Card number").fill(CARDS.good);
    await press(page, "Pay");
    await see(page.getByRole("status")).toHaveText("This invoice is paid.");
    expect((await stripe.subscriptionItems.retrieve(item)).quantity).toBe(9);
  });

  it("drops an unopened link after five minutes, and an opened one after an idle hour", async () => {
    const { visit, advance } = await setUp();
    const [opened, unopened] = [(await visit()).url, (await visit()).url];
    const status = async (url: string): Promise<number> => (await fetch(url)).status;
    await status(opened);
    await advance(301);
    expect([await status(opened), await status(unopened)]).toEqual([200, 410]);
    await advance(3601);
    expect(await status(opened)).toBe(410);
  });
});

it("the control page sets a card and moves the clock", async () => {
  const { sandbox, subscribe, latestInvoice } = await openBench();
  const { id, created } = await subscribe();
  const page = await open(sandbox.url, false);
  await page.getByLabel("Card").selectOption(CARDS.failsLater);
  await press(page, "Set card");
  await press(page, "+ 31 days");
  await see(page.getByRole("row", { name: "ada@example.com" })).toContainText("past_due");
  expect((await latestInvoice(id)).created).toBe(created + 30 * DAY);
});
