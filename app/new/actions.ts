"use server";

import { redirect } from "next/navigation";
import { z } from "zod";
import { tenantName } from "@/lib/api/tenants";
import { type ActionResult, viewerAction } from "@/lib/auth/action-guards";
import { rememberTenant } from "@/lib/auth/membership";
import { AppError } from "@/lib/errors";
import { parseInput } from "@/lib/input";
import { localPath } from "@/lib/paths";
import { limitRate } from "@/lib/rate-limit";
import { createTenant } from "@/lib/tenants/create";

export async function createOwnTenant(next: string, form: unknown): Promise<ActionResult> {
  return viewerAction(async (viewer) => {
    const { name } = parseInput(z.object({ name: tenantName }), form);
    if (viewer.guest) throw new AppError("forbidden");
    await limitRate("new_tenants", viewer.id);
    const { tenant } = await createTenant({ name, billingEmail: viewer.email, ownerId: viewer.id });
    await rememberTenant({ viewer, tenant });
    redirect(localPath(next));
  });
}
