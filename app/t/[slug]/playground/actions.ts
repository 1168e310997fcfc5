"use server";

import { z } from "zod";
import { type Prompt, promptFor } from "@/lib/access/prompt";
import { requireFeature } from "@/lib/access/require-feature";
import { readSnapshot } from "@/lib/access/snapshot";
import { catalogKey } from "@/lib/api/fields";
import { type ActionResult, tenantAction } from "@/lib/auth/action-guards";
import { failNextRenewal } from "@/lib/demo/controls";
import { requireDemo } from "@/lib/demo/guard";
import { isAppError } from "@/lib/errors";
import { parseInput } from "@/lib/input";
import { consume } from "@/lib/usage/consume";

const target = z.union([z.object({ meter: catalogKey }), z.object({ feature: catalogKey })]);

/** Gives null when the check lets it through, and otherwise the prompt to show. */
export async function attempt(slug: string, input: unknown): Promise<ActionResult<Prompt | null>> {
  await requireDemo();
  return tenantAction(slug, "view", async ({ account }) => {
    const wanted = parseInput(target, input);
    try {
      await ("meter" in wanted ? consume(account, wanted.meter) : requireFeature(account, wanted.feature));
      return null;
    } catch (error) {
      const prompt = isAppError(error) && error.upgradeUrl ? promptFor(wanted, await readSnapshot(account), 1) : null;
      if (!prompt) throw error;
      return prompt;
    }
  });
}

export async function failRenewal(slug: string): Promise<ActionResult> {
  await requireDemo();
  return tenantAction(slug, "manage_billing", ({ account }) => failNextRenewal(account));
}
