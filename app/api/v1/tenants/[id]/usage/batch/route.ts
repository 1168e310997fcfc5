import { idempotencyKeyOf, outcomeBody, postUsageBatch } from "@/lib/api/usage";
import { tenantRoute } from "@/lib/http/endpoint";
import { consumeMany } from "@/lib/usage/consume";

export const POST = tenantRoute(postUsageBatch, async ({ payer, body, request }) => {
  const batchKey = idempotencyKeyOf(request);
  const uses = body.records.map(({ meter, quantity, idempotency_key: key }, place) => ({
    meter,
    quantity,
    idempotencyKey: key ?? (batchKey && `${batchKey}#${place}`),
  }));
  return { results: (await consumeMany(payer.account, uses)).map(outcomeBody) };
});
