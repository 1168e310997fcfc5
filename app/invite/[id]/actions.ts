"use server";

import { redirect } from "next/navigation";
import { type ActionResult, viewerAction } from "@/lib/auth/action-guards";
import { identifier, parseInput } from "@/lib/input";
import { tenantPath } from "@/lib/paths";
import { acceptInvitation } from "@/lib/tenants/invitations";

export async function accept(id: unknown): Promise<ActionResult> {
  return viewerAction(async (viewer) => {
    const { tenant } = await acceptInvitation(viewer, parseInput(identifier, id));
    redirect(tenantPath(tenant.slug, "/settings/members"));
  });
}
