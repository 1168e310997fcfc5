import { getStatus, statusBody } from "@/lib/api/status";
import { billingRoute } from "@/lib/http/endpoint";

export const GET = billingRoute(getStatus, ({ payer }) => statusBody(payer.account));
