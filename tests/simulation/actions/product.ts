import { randomUUID } from "node:crypto";
import { setImmediate as nextTurn } from "node:timers/promises";
import { DAY } from "../../support/client";
import { outcomeOf } from "../tenants";
import { GRANTED_LIMIT, METER } from "../terms";

const reason = "A simulation";
const inDays = ({ offset }, days) => new Date(Date.now() + (offset + days * DAY) * 1000).toISOString();

/** Notes the row that a success promises. */
function expectRow(tenant, reply, table, row) {
  if (reply.status < 300) tenant.acknowledged.push({ table, row });
  return outcomeOf(reply);
}

/** Overlapping, but far enough apart to fall into different batches. The first goes twice under one key. */
export function use(_, tenant, { quantities }) {
  const uses = quantities.map((quantity) => ({ quantity, key: randomUUID() }));
  return Promise.all(
    [...uses, uses[0]].map(async ({ quantity, key }, place) => {
      for (let turns = place * 3; turns > 0; turns--) await nextTurn();
      const reply = await tenant.v1("POST", "/usage", { meter: METER, quantity }, { "idempotency-key": key });
      tenant.uses.push({ key, quantity, status: reply.status, id: reply.body.id, refusal: reply.body.error });
      return reply.body.credits ? "credits" : outcomeOf(reply);
    }),
  );
}

export async function refundUse(_, tenant) {
  const use = tenant.uses.findLast(({ id }) => id);
  if (!use) return "no_use";
  const reply = await tenant.v1("POST", `/usage/${use.id}/refund`);
  return expectRow(tenant, reply, "usage_records", { id: use.id, refunded_at: true });
}

export async function hold(_, tenant, { quantity, days }) {
  const reply = await tenant.v1("POST", "/holds", { meter: METER, quantity, expires_in: days * DAY });
  if (reply.status < 300) tenant.holds.push(reply.body.id);
  return outcomeOf(reply);
}

/** The oldest open hold, or one that is made for the purpose. */
export async function settle(run, tenant, { quantity }) {
  if (tenant.holds.length === 0) await hold(run, tenant, { quantity: 3, days: 1 });
  const id = tenant.holds.shift();
  if (!id) return "no_hold";
  const reply = await tenant.v1("POST", `/holds/${id}/settle`, { quantity });
  return quantity > 0
    ? expectRow(tenant, reply, "usage_records", { id, quantity })
    : expectRow(tenant, reply, "usage_holds", { id, settled: 0 });
}

export async function gift(run, tenant, { credits, days }) {
  const reply = await tenant.v1("POST", "/credits", {
    credits,
    reason,
    ...(days && { expires_at: inDays(run, days) }),
  });
  if (reply.status < 300 || reply.status >= 500) tenant.gifts.push({ credits, sure: reply.status < 300 });
  return outcomeOf(reply);
}

export async function grant(run, tenant, { of, days }) {
  const what = of === "limit" ? { meter: METER, value: GRANTED_LIMIT } : { plan: of };
  const reply = await tenant.v1("POST", "/grants", { ...what, reason, ...(days && { ends_at: inDays(run, days) }) });
  tenant.grantId = reply.body.id ?? tenant.grantId;
  return expectRow(tenant, reply, "grants", {
    id: reply.body.id,
    kind: of === "limit" ? of : "plan",
    ends_at: Boolean(days),
  });
}

export async function revoke(_, tenant) {
  const id = tenant.grantId;
  return id
    ? expectRow(tenant, await tenant.v1("DELETE", `/grants/${id}`), "grants", { id, revoked_at: true })
    : "no_grant";
}

/** Its records go with it, so what they had billed is noted first. */
async function remove(run, tenant) {
  await run.customerOf(tenant);
  const began = performance.now();
  const [{ billed }] =
    await run.sql`select coalesce(sum(billed), 0)::int as billed from usage_records where tenant_id = ${tenant.id}`;
  const reply = await tenant.v1("DELETE", "");
  // After a cut connection the first try may have worked, and the second then finds no tenant.
  if (reply.status < 300 || reply.status === 404) tenant.deleted ??= { billed, began, ended: performance.now() };
  return outcomeOf(reply);
}

export { remove as delete };
