import { ok } from "../support/client";
import { METER, PAID_FEATURE } from "./terms";

const all = (list) => list.autoPagingToArray({ limit: 10_000 });

async function readStripe(stripe) {
  const [customers, subscriptions, invoices, { data: meters }] = await Promise.all([
    all(stripe.customers.list({ limit: 100 })),
    all(stripe.subscriptions.list({ limit: 100, status: "all" })),
    all(stripe.invoices.list({ limit: 100 })),
    stripe.billing.meters.list(),
  ]);
  return { customers, subscriptions, invoices, meterId: meters[0].id };
}

async function readTables(sql) {
  const names = ["customers", "subscriptions", "invoices", "usage_records", "invitations", "mails", "alerts", "ledger"];
  const tables = {};
  for (const name of names) tables[name] = await sql`select * from ${sql(name)}`;
  return tables;
}

async function meteredUnits(stripe, meterId, customer, now) {
  const minute = Math.floor(now / 60) * 60;
  const range = { customer, start_time: minute - 200 * 86_400, end_time: minute + 120 };
  const { data } = await stripe.billing.meters.listEventSummaries(meterId, range);
  return data.reduce((sum, part) => sum + part.aggregated_value, 0);
}

/** For each tenant: what Stripe holds, what the tables hold, and what the API answers. None of it causes a sync. */
export async function observe({ world, sql }, tenants) {
  const [{ meterId, ...stripe }, tables] = await Promise.all([readStripe(world.stripe), readTables(sql)]);
  const [{ offset }] = await sql`select sandbox_offset_seconds as offset from installation`;
  return Promise.all(
    tenants.map(async (tenant) => {
      const customers = stripe.customers.filter(({ metadata }) => metadata.tenant_id === tenant.id);
      const owned = (objects) => objects.filter(({ customer }) => customers.some(({ id }) => id === customer));
      const rows = Object.entries(tables).map(([name, all]) => [
        name,
        all.filter((row) => row.tenant_id === tenant.id),
      ]);
      const { tier, meters } = ok(await tenant.v1("GET", "/entitlements"));
      const refusal = (await tenant.feature(PAID_FEATURE)).body.error?.code ?? null;
      const now = Date.now() / 1000 + Number(offset);
      const asked = customers[0] && tenant.uses.length > 0;
      return {
        tenant,
        now,
        stripe: {
          customers,
          subscriptions: owned(stripe.subscriptions),
          invoices: owned(stripe.invoices),
          metered: asked ? await meteredUnits(world.stripe, meterId, customers[0].id, now) : 0,
        },
        tables: Object.fromEntries(rows),
        answers: { tier, limit: meters[METER].limit, refusal },
      };
    }),
  );
}
