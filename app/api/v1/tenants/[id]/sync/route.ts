import { postSync, statusBody } from "@/lib/api/status";
import { serviceRoute } from "@/lib/http/endpoint";
import { syncAccount } from "@/lib/sync/sync-account";
import { findPayer } from "@/lib/tenants/accounts";

export const POST = serviceRoute(postSync, async ({ params }) => {
  const { account } = await findPayer(params.id);
  await syncAccount(account);
  return statusBody(account);
});
