import { putTenant, tenantBody } from "@/lib/api/tenants";
import { serviceRoute } from "@/lib/http/routes";
import { ensureTenant } from "@/lib/tenants/create";
import { updateDetails } from "@/lib/tenants/details";

export const PUT = serviceRoute(
  putTenant,
  async ({ params, body: { name, billing_email: billingEmail, locale, time_zone: timeZone } }) => {
    const payer = await ensureTenant({ id: params.id, name, billingEmail: billingEmail ?? null });
    return tenantBody(await updateDetails(payer, { name, billingEmail, locale, timeZone }));
  },
);
