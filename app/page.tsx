import { redirect } from "next/navigation";
import { currentViewer, redirectToLastTenant } from "@/lib/auth/page-guards";
import { config } from "@/lib/config";

export default async function Home(): Promise<never> {
  if (await currentViewer()) return redirectToLastTenant(config().demo ? "/playground" : "/settings/billing");
  redirect(config().demo ? "/login" : "/pricing");
}
