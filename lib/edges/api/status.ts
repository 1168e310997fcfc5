import { z } from "zod";
import { iso } from "@/lib/base/calendar";
import { isSubscribed } from "@/lib/rules/access/standing";
import type { Account } from "@/lib/rules/access/types";
import { accountCurrency } from "@/lib/rules/changes/eligibility";
import { resumeDates } from "@/lib/rules/changes/ending";
import { sameTerms } from "@/lib/rules/mirror/interpret";
import { isOnTrial } from "@/lib/rules/mirror/selectors";
import type { Upcoming } from "@/lib/rules/mirror/types";
import { nextReset } from "@/lib/rules/usage/reading";
import { readOverview } from "@/lib/stores/access/overview";
import { endpoint } from "./endpoint";
import { instant, tenantParams } from "./fields";
import { NO_PAYMENT_STATUS, paymentStatus, paymentStatusOf } from "./payment-status";

const addons = z.record(z.string(), z.int()).describe("Quantities by add-on.");
const upcoming = z.object({ price_id: z.string(), seats: z.int(), effective_at: instant });

export const statusResult = z.object({
  tier: z.string().describe("The plan in force."),
  limits: z.record(z.string(), z.object({ used: z.int(), limit: z.int().nullable() })),
  reset_at: instant.nullable(),
  seats: z.int().nullable().describe("Seats bought. Null without a subscription."),
  seats_used: z.int(),
  status: z.string().describe("Stripe's status of the subscription, or `none`."),
  state: z.string().describe("What that status amounts to now."),
  period_end: instant.nullable(),
  price_id: z.string().nullable().describe("The lookup key, or Stripe's id of a price outside the catalog."),
  cancel_at: instant.nullable(),
  planned: upcoming.nullable().describe("The next change, whoever planned it."),
  addons,
  steps: z
    .array(upcoming.extend({ addons, by: z.enum(["customer", "staff"]) }))
    .describe("All that is planned, in order."),
  currency: z.string().nullable().describe("Of every amount here. Null before the first purchase."),
  trial_end: instant.nullable().describe("Set during a trial."),
  next_invoice: z
    .object({ amount: z.int(), date: instant })
    .nullable()
    .describe("Its overage is as Stripe had it at the last sync."),
  access_until: instant.nullable().describe("When the plan stops if nothing else happens."),
  resumes_at: instant.nullable(),
  pause_dates: z.array(instant).describe("The dates that a pause may last until."),
  ...paymentStatus.shape,
});

export async function statusBody(account: Account, withPayment = true): Promise<z.infer<typeof statusResult>> {
  const { access, meters, mirror, subscription, seatsUsed } = await readOverview(account);
  const live = isSubscribed(access.standing) ? subscription : null;
  const steps = [live?.planned ?? [], live?.timeline.steps ?? []].flat().sort((a, b) => a.at.localeCompare(b.at));
  const planned = steps.find((step) => live && !sameTerms(step, live));
  const shown = ({ priceKey, priceId, seats, at }: Upcoming): z.infer<typeof upcoming> => ({
    price_id: priceKey ?? priceId,
    seats,
    effective_at: at,
  });
  return {
    tier: access.plan.key,
    limits: Object.fromEntries(meters.map(({ meter, used, limit }) => [meter.statusKey, { used, limit }])),
    reset_at: iso(nextReset(meters)),
    seats: live?.seats ?? null,
    seats_used: seatsUsed,
    status: subscription?.status ?? "none",
    state: access.standing.state,
    period_end: iso(live?.periodEnd),
    price_id: live && (live.priceKey ?? live.priceId),
    cancel_at: iso(live?.cancelAt),
    planned: planned ? shown(planned) : null,
    currency: accountCurrency(mirror),
    trial_end: iso(live && isOnTrial(live) ? live.trialEnd : null),
    next_invoice: live?.nextAmount == null ? null : { amount: live.nextAmount, date: live.periodEnd.toISOString() },
    access_until: access.cover?.until ?? iso(access.standing.until),
    resumes_at: iso(live?.resumesAt),
    pause_dates: live ? resumeDates(live).map((date) => date.toISOString()) : [],
    ...(withPayment ? paymentStatusOf(mirror, live, access.standing.until) : NO_PAYMENT_STATUS),
    addons: live?.addons ?? {},
    steps: steps.map((step) => ({
      ...shown(step),
      addons: step.addons ?? {},
      by: step === live?.planned ? "customer" : "staff",
    })),
  };
}

export const getStatus = endpoint({
  method: "GET",
  path: "/api/billing/status",
  summary: "The plan, usage and subscription of a tenant",
  scope: "billing:read",
  permission: "view",
  result: statusResult,
});

export const postSync = endpoint({
  method: "POST",
  path: "/api/v1/tenants/{id}/sync",
  summary: "Read the tenant's state from Stripe now",
  scope: "billing:write",
  params: tenantParams,
  result: statusResult,
});
