import { ok } from "../support/client";
import { isLive, isOverage } from "./model/stripe";
import { firstKey, METER, PAID_FEATURE } from "./terms";

const TABLES = "subscriptions invoices usage_records usage_holds credit_lots grants invitations mails alerts ledger";

const all = (list) => list.autoPagingToArray({ limit: 10_000 });

async function readStripe(stripe) {
  const page = { limit: 100 };
  const [customers, subscriptions, invoices, disputes, refunds] = await Promise.all([
    all(stripe.customers.list(page)),
    all(stripe.subscriptions.list({ ...page, status: "all", expand: ["data.schedule"] })),
    all(stripe.invoices.list({ ...page, expand: ["data.payments"] })),
    all(stripe.disputes.list(page)),
    all(stripe.refunds.list(page)),
  ]);
  for (const invoice of invoices) {
    const isOwn = (each) => invoice.payments.data.some(({ payment }) => payment.payment_intent === each.payment_intent);
    const lost = disputes.filter(({ status }) => status === "lost");
    // Refunded, or lost in a dispute.
    invoice.wentBack = [...refunds, ...lost].filter(isOwn).reduce((sum, { amount }) => sum + amount, 0);
  }
  return { customers, subscriptions, invoices };
}

async function readTables(sql) {
  const tables = {};
  for (const name of TABLES.split(" "))
    tables[name] = Map.groupBy(await sql`select * from ${sql(name)}`, (row) => row.tenant_id);
  return tables;
}

/** The units that wait for the next invoice. */
async function upcomingUnits(stripe, { subscriptions }) {
  const live = subscriptions.find(isLive);
  const next = live && (await stripe.invoices.createPreview({ subscription: live.id }).catch(() => null));
  return (next?.lines.data ?? []).filter(isOverage).reduce((sum, { quantity }) => sum + quantity, 0);
}

async function entitlementsOf(tenant, headers) {
  const { tier, meters } = ok(await tenant.v1("GET", "/entitlements", undefined, headers));
  return { tier: firstKey(tier), ...meters[METER] };
}

async function readAnswers(tenant, tables, hasOverage) {
  if (tenant.deleted) return { gone: (await tenant.v1("GET", "/entitlements")).status === 404 };
  const [own, feature, status, credits, cap, bystander] = await Promise.all([
    entitlementsOf(tenant),
    tenant.v1("GET", `/features/${PAID_FEATURE}`),
    tenant.billing("GET", "status").then(ok),
    tables.credit_lots.length > 0 && tenant.read("/credits"),
    (hasOverage || tenant.caps.length > 0) && tenant.billing("GET", "spend-cap").then(ok),
    tenant.bystander && entitlementsOf(tenant, { "member-id": tenant.bystander.id }),
  ]);
  const refusal = feature.body.error?.code ?? null;
  return { ...own, refusal, nextInvoice: status.next_invoice, balance: credits.balance ?? 0, cap, bystander };
}

/** For each tenant: what Stripe holds, what the tables hold, and what the API answers. None of it causes a sync. */
export async function observe({ world, sql, offset, setting, round }, tenants) {
  const [everything, grouped] = await Promise.all([readStripe(world.stripe), readTables(sql)]);
  return Promise.all(
    tenants.map(async (tenant) => {
      const customers = everything.customers.filter(({ metadata }) => metadata.tenant_id === tenant.id);
      const owned = (objects) => objects.filter(({ customer }) => customers.some(({ id }) => id === customer));
      const stripe = {
        customers,
        subscriptions: owned(everything.subscriptions),
        invoices: owned(everything.invoices),
      };
      const tables = Object.fromEntries(Object.entries(grouped).map(([name, by]) => [name, by.get(tenant.id) ?? []]));
      const now = Date.now() / 1000 + offset;
      const hasOverage = tables.usage_records.some(({ payment }) => payment?.price);
      stripe.upcoming = hasOverage ? await upcomingUnits(world.stripe, stripe) : 0;
      const answers = await readAnswers(tenant, tables, hasOverage);
      return {
        tenant,
        setting,
        now,
        round: round.number,
        stripe,
        tables,
        answers,
      };
    }),
  );
}
