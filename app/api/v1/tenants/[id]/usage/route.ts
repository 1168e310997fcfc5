import { idempotencyKeyOf, postUsage, usageBody } from "@/lib/api/usage";
import { serviceRoute } from "@/lib/http/endpoint";
import { findPayer } from "@/lib/tenants/accounts";
import { consume } from "@/lib/usage/consume";

export const POST = serviceRoute(postUsage, async ({ params, body, request }) => {
  const { account } = await findPayer(params.id);
  return usageBody(
    await consume(account, body.meter, { quantity: body.quantity, idempotencyKey: idempotencyKeyOf(request) }),
  );
});
