"use server";

import { z } from "zod";
import { replayEvents } from "@/lib/admin/events";
import { replayJobs } from "@/lib/admin/jobs";
import { resendReport } from "@/lib/admin/usage-reports";
import type { ActionResult } from "@/lib/auth/action-guards";
import { staffAction } from "@/lib/auth/staff-guards";
import { identifier, line, parseInput } from "@/lib/input";

const oneOrAll = z.object({ id: line(255).nullable().default(null) });

export async function replayEvent(form: unknown): Promise<ActionResult> {
  return staffAction(form, () => replayEvents(parseInput(oneOrAll, form).id));
}

export async function replayJob(form: unknown): Promise<ActionResult> {
  return staffAction(form, () => replayJobs(parseInput(oneOrAll, form).id));
}

export async function resendUsage(form: unknown): Promise<ActionResult> {
  return staffAction(form, () => resendReport(parseInput(z.object({ id: identifier }), form).id));
}
