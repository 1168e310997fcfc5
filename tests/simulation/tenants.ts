import { randomUUID } from "node:crypto";
import { ok, send } from "../support/client";
import { count } from "./tally";

/** Near the app's own deadline. A machine this slow has injected a fault by itself. */
const OVERLOADED_MS = 10_000;

export const outcomeOf = ({ status, body }) => body.error?.code ?? body.status ?? (status < 400 ? "done" : "refused");

/** A history's tenant, with its way to the app and the notes that the model reads. */
export async function newTenant(run, history) {
  const { world, setting } = run;
  const { id } = await world.tenant();
  const tenant = {
    ...{ id, history, checks: [], events: [], log: [], steps: [], errors: [], behindAfter: [] },
    ...{ purchases: [], packs: [], quotes: [], uses: [], holds: [], gifts: [], caps: [], acknowledged: [] },
  };
  // One member pays and uses, and the other must stay as it was.
  if (setting.mode === "member")
    [tenant.payer, tenant.bystander] = [await world.member(tenant, "member"), await world.member(tenant, "owner")];

  async function request(method, path, body, headers) {
    const own = {
      ...(!headers?.cookie && { authorization: `Bearer ${world.apiKey}` }),
      ...(tenant.payer && { "member-id": tenant.payer.id }),
      "tenant-id": id,
    };
    const began = performance.now();
    const reply = await send(`${run.processes.any().url}${path}`, method, body, { ...own, ...headers });
    if (performance.now() - began > OVERLOADED_MS) run.round.overloaded = true;
    if (reply.status >= 500)
      tenant.errors.push({ request: `${method} ${path}`, status: reply.status, ...reply.body.error, round: run.round });
    return reply;
  }

  /** Tries once more after a 5xx, under the same key, as a person or a client library would. */
  async function insist(method, path, body, headers) {
    const keyed = { ...(method !== "GET" && { "idempotency-key": randomUUID() }), ...headers };
    const reply = await request(method, path, body, keyed);
    if (reply.status < 500) return reply;
    count(`asked again after: ${outcomeOf(reply)}`);
    return request(method, path, body, keyed);
  }

  tenant.v1 = (method, path, body, headers) => insist(method, `/api/v1/tenants/${id}${path}`, body, headers);
  tenant.billing = (method, path, body, headers) => insist(method, `/api/billing/${path}`, body, headers);
  tenant.read = async (path) => ok(await tenant.v1("GET", path));
  return tenant;
}
