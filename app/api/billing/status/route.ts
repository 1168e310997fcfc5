import { getStatus, statusBody } from "@/lib/api/status";
import { billingRoute } from "@/lib/http/routes";

export const GET = billingRoute(getStatus, ({ payer }) => statusBody(payer.account));
