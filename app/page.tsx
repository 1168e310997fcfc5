import { redirect } from "next/navigation";
import { lastMembership } from "@/lib/auth/membership";
import { currentViewer, redirectToLastTenant } from "@/lib/auth/page-guards";
import { isStaff } from "@/lib/auth/staff";
import { billingIsOn, config, homePage } from "@/lib/config";

export default async function Home(): Promise<never> {
  const viewer = await currentViewer();
  if (!viewer) redirect(config().demo || !billingIsOn() ? "/login" : "/pricing");
  if (isStaff(viewer) && !(await lastMembership(viewer))) redirect("/admin");
  return redirectToLastTenant(config().demo ? "/playground" : homePage());
}
