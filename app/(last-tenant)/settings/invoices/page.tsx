import { redirectToLastTenant } from "@/lib/auth/page-guards";

export default function Page(): Promise<never> {
  return redirectToLastTenant("/settings/invoices");
}
