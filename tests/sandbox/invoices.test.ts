import type Stripe from "stripe";
import { describe, expect, it } from "vitest";
import { type Bench, CARDS, DAY, openBench } from "./bench";

async function draft(
  bench: Bench,
  params: Stripe.InvoiceCreateParams = {},
): Promise<{ id: string; customer: string; item: string }> {
  const customer = await bench.customer();
  const { id } = await bench.stripe.invoices.create({ customer, ...params });
  const item = await bench.stripe.invoiceItems.create({
    customer,
    invoice: id,
    amount: 1000,
    description: "Setup (once)",
  });
  return { id, customer, item: item.id };
}

describe("a draft", () => {
  it("follows its items, and waits for as long as nobody finalises it", async () => {
    const bench = await openBench();
    const { invoices, invoiceItems } = bench.stripe;
    const { id, customer, item } = await draft(bench);
    const credit = await invoiceItems.create({ customer, invoice: id, amount: -250 });
    await invoiceItems.update(item, { quantity: 3 });
    expect((await invoices.retrieve(id)).total).toBe(2750);
    await invoiceItems.del(credit.id);
    await bench.advance(DAY);
    expect(await invoices.retrieve(id)).toMatchObject({
      status: "draft",
      total: 3000,
      number: null,
      invoice_pdf: null,
    });
    await invoices.del(id);
    await expect(invoices.retrieve(id)).rejects.toMatchObject({ statusCode: 404 });
  });

  it("lists pending items newest first, then the subscription, then what was added to it", async () => {
    const { stripe, subscribe, advance, latestInvoice } = await openBench();
    const { id, customer } = await subscribe();
    for (const amount of [1, 2]) {
      await stripe.invoiceItems.create({ customer, amount });
      await advance(15 * DAY + 60);
    }
    const invoice = (await latestInvoice(id)).id;
    for (const amount of [3, 4]) await stripe.invoiceItems.create({ customer, invoice, amount });
    expect((await stripe.invoices.finalizeInvoice(invoice)).lines.data.map(({ amount }) => amount)).toEqual([
      2, 1, 10_000, 3, 4,
    ]);
  });

  it("counts the days until it is due from its creation", async () => {
    const bench = await openBench();
    const { id } = await draft(bench);
    await bench.advance(DAY);
    const { created, due_date } = await bench.stripe.invoices.update(id, {
      collection_method: "send_invoice",
      days_until_due: 14,
    });
    expect(due_date).toBe(created + 14 * DAY);
  });

  it("takes 250 items, shows ten, and pages the rest", async () => {
    const bench = await openBench();
    const { invoices, invoiceItems } = bench.stripe;
    const { id, customer } = await draft(bench);
    const add = (): Promise<unknown> => invoiceItems.create({ customer, invoice: id, amount: 1 });
    for (let count = 1; count < 250; count++) await add();
    await expect(add()).rejects.toMatchObject({ statusCode: 400 });
    const { lines, total } = await invoices.finalizeInvoice(id);
    expect([lines.data.length, lines.has_more, total]).toEqual([10, true, 1249]);
    expect(await invoices.listLineItems(id, { limit: 100 }).autoPagingToArray({ limit: 1000 })).toHaveLength(250);
  });
});

describe("a finalised invoice", () => {
  it("can be sent, written off and voided, but not edited or deleted", async () => {
    const bench = await openBench();
    const { invoices, invoiceItems } = bench.stripe;
    const { id, item } = await draft(bench, { collection_method: "send_invoice", days_until_due: 14 });
    const sent = await invoices.sendInvoice(id);
    expect(sent).toMatchObject({
      status: "open",
      due_date: sent.created + 14 * DAY,
      number: expect.stringMatching(/-0001$/),
    });
    await expect(invoiceItems.del(item)).rejects.toMatchObject({ code: "invoice_not_editable" });
    await expect(invoices.update(id, { description: "Memo" })).rejects.toMatchObject({ code: "invoice_not_editable" });
    await expect(invoices.del(id)).rejects.toMatchObject({ statusCode: 400 });
    expect([(await invoices.markUncollectible(id)).status, (await invoices.voidInvoice(id)).status]).toEqual([
      "uncollectible",
      "void",
    ]);
    await expect(invoices.pay(id)).rejects.toMatchObject({ statusCode: 400 });
  });

  it("paid out of band makes no charge and no payment_succeeded event", async () => {
    const bench = await openBench();
    await bench.stripe.invoices.pay((await draft(bench)).id, { paid_out_of_band: true });
    expect((await bench.eventTypes()).filter((type) => /^invoice.pa|^charge/.test(type))).toEqual(["invoice.paid"]);
  });

  it("has a PDF whose cross-reference table is where it says", async () => {
    const bench = await openBench();
    const { invoice_pdf } = await bench.stripe.invoices.pay((await draft(bench)).id);
    const file = Buffer.from(await (await fetch(String(invoice_pdf))).arrayBuffer()).toString("latin1");
    expect(file).toContain(String.raw`(Setup \(once\): $10.00)`);
    expect(file.slice(Number(/startxref\n(\d+)/.exec(file)?.[1]))).toMatch(/^xref/);
  });
});

describe("a charge", () => {
  it("is refunded in parts, up to its amount, and its invoice stays paid", async () => {
    const { stripe, subscribe, latestInvoice } = await openBench();
    const { id } = await subscribe();
    const payment_intent = (await stripe.paymentIntents.list()).data[0]?.id;
    await stripe.refunds.create({ payment_intent, amount: 4000 });
    await expect(stripe.refunds.create({ payment_intent, amount: 6001 })).rejects.toMatchObject({ param: "amount" });
    expect((await stripe.refunds.create({ payment_intent })).amount).toBe(6000);
    await expect(stripe.refunds.create({ payment_intent })).rejects.toMatchObject({ code: "charge_already_refunded" });
    expect((await stripe.charges.list()).data).toMatchObject([{ refunded: true, amount_refunded: 10_000 }]);
    expect((await latestInvoice(id)).status).toBe("paid");
    const events = await stripe.events.list({ type: "charge.refunded" });
    expect(events.data.map(({ data }) => data.previous_attributes)).toEqual([
      { amount_refunded: 4000, refunded: false },
      { amount_refunded: 0 },
    ]);
  });

  it("on the dispute card is disputed, and leads back to its invoice", async () => {
    const { stripe, checkout, control } = await openBench();
    const { id } = await checkout();
    await control(`checkout/${id}/pay`, { card: CARDS.disputed });
    const payment_intent = String((await stripe.disputes.list()).data[0]?.payment_intent);
    const payments = await stripe.invoicePayments.list({ payment: { type: "payment_intent", payment_intent } });
    expect(payments.data).toMatchObject([{ invoice: (await stripe.checkout.sessions.retrieve(id)).invoice }]);
    await expect(stripe.refunds.create({ payment_intent })).rejects.toMatchObject({ code: "charge_disputed" });
  });
});

it("a pending proration is named by the credit that takes it back, and cannot be made discountable", async () => {
  const { stripe, subscribe } = await openBench();
  const { customer, items } = await subscribe();
  for (const quantity of [6, 7]) await stripe.subscriptionItems.update(items.data[0]?.id ?? "", { quantity });
  const [, credit, debit] = (await stripe.invoiceItems.list({ customer })).data;
  expect(credit?.proration_details?.credited_items).toEqual({ type: "invoice_item", invoice_item: debit?.id });
  await expect(stripe.invoiceItems.update(debit?.id ?? "", { discountable: true })).rejects.toMatchObject({
    param: "discountable",
  });
});

describe("once the customer has no tax location", () => {
  const automatic_tax = { enabled: true };

  it("a renewal is collected untaxed, and automatic tax goes off", async () => {
    const { stripe, subscribe, customer, advance, latestInvoice } = await openBench();
    const { id, customer: payer } = await subscribe({
      customer: await customer({ address: { country: "DE" } }),
      automatic_tax,
    });
    await stripe.customers.update(payer, { address: "" });
    await advance(31 * DAY);
    expect(await latestInvoice(id)).toMatchObject({
      amount_paid: 10_000,
      automatic_tax: { enabled: false, disabled_reason: "finalization_requires_location_inputs" },
    });
    expect((await stripe.subscriptions.retrieve(id)).automatic_tax).toMatchObject({
      enabled: false,
      disabled_reason: "requires_location_inputs",
    });
  });

  it("a one-off invoice stays a draft until there is one again", async () => {
    const { stripe, customer, advance, eventTypes } = await openBench();
    const address = { country: "DE" };
    const payer = await customer({ address });
    const { id } = await stripe.invoices.create({ customer: payer, automatic_tax, auto_advance: true });
    await stripe.invoiceItems.create({ customer: payer, invoice: id, amount: 1000 });
    await stripe.customers.update(payer, { address: "" });
    await advance(DAY);
    const code = "customer_tax_location_invalid";
    expect(await stripe.invoices.retrieve(id)).toMatchObject({ status: "draft", last_finalization_error: { code } });
    expect(await eventTypes()).toContain("invoice.finalization_failed");
    await expect(stripe.invoices.finalizeInvoice(id)).rejects.toMatchObject({ statusCode: 400, code });
    await stripe.customers.update(payer, { address });
    expect(await stripe.invoices.finalizeInvoice(id)).toMatchObject({ total: 1190, last_finalization_error: null });
  });
});
