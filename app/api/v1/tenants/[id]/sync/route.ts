import { postSync, statusBody } from "@/lib/api/status";
import { tenantRoute } from "@/lib/http/routes";
import { syncAccount } from "@/lib/sync/sync-account";

export const POST = tenantRoute(postSync, async ({ payer: { account } }) => {
  await syncAccount(account);
  return statusBody(account);
});
