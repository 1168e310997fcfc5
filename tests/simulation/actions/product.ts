import { randomUUID } from "node:crypto";
import { setImmediate as nextTurn } from "node:timers/promises";
import { DAY } from "../../support/client";
import { outcomeOf } from "../tenants";
import { GRANTED_LIMIT, METER } from "../terms";

const reason = "A simulation";
const inDays = ({ offset }, days) => new Date(Date.now() + (offset + days * DAY) * 1000).toISOString();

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
  return use ? outcomeOf(await tenant.v1("POST", `/usage/${use.id}/refund`)) : "no_use";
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
  return id ? outcomeOf(await tenant.v1("POST", `/holds/${id}/settle`, { quantity })) : "no_hold";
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
  return outcomeOf(reply);
}

export async function revoke(_, tenant) {
  return tenant.grantId ? outcomeOf(await tenant.v1("DELETE", `/grants/${tenant.grantId}`)) : "no_grant";
}

export async function remove(run, tenant) {
  await run.customerOf(tenant);
  const reply = await tenant.v1("DELETE", "");
  tenant.deleted ||= reply.status < 300;
  return outcomeOf(reply);
}
