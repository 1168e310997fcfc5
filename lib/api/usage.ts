import { z } from "zod";
import { endpoint } from "../http/endpoint";
import { line, parseInput } from "../input";
import type { UsageRecord } from "../usage/admit";
import { meterBody, meterResult } from "./entitlements";
import { catalogKey, object, tenantParams } from "./fields";

const idempotencyKey = line(255);
const use = object({ meter: catalogKey, quantity: z.int("must be a whole number").default(1) });
const useResult = meterResult.extend({ id: z.string() });

export function idempotencyKeyOf({ headers }: Request): string | undefined {
  const given = { "Idempotency-Key": headers.get("idempotency-key") ?? undefined };
  return parseInput(z.object({ "Idempotency-Key": idempotencyKey.optional() }), given)["Idempotency-Key"];
}

export function usageBody({ id, usedAfter, limitThen, resetAt }: UsageRecord): z.infer<typeof useResult> {
  return { id, ...meterBody({ used: usedAfter, limit: limitThen }, resetAt) };
}

export const postUsage = endpoint({
  method: "POST",
  path: "/api/v1/tenants/{id}/usage",
  summary: "Count a use of a meter, or be refused with 429",
  scope: "usage:write",
  params: tenantParams,
  body: use,
  idempotent: true,
  result: useResult,
});
