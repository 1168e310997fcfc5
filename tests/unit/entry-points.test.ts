import { existsSync, globSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";

/** Each gives its work an actor, which is what has its calls to Stripe counted, or counts them itself. */
const LIMITING =
  /\b(serviceRoute|tenantRoute|gateRoute|checkRoute|billingRoute|downloadRoute|viewerAction|tenantAction|staffAction|askStripe|invoiceForPage|limitRate)\b[(<]/;

const sourceOf = (file) => readFileSync(file, "utf8");
const isActions = (file) => sourceOf(file).startsWith('"use server"');

function importsOf(file) {
  return [...sourceOf(file).matchAll(/^(?:import|export) (?!type )[^;]*? from "((?:@\/|\.)[^"]+)"/gms)].flatMap(
    ([, path]) => {
      const base = path.startsWith("@/") ? path.slice(2) : join(dirname(file), path);
      return [".ts", ".tsx", "/index.ts"].map((end) => base + end).find(existsSync) ?? [];
    },
  );
}

/** A page only binds its actions, which are entry points of their own. */
function reachesStripe(entry) {
  const seen = new Set([entry]);
  for (const file of seen) for (const next of importsOf(file)) if (!isActions(next)) seen.add(next);
  return seen.has("lib/stores/stripe/sdk.ts");
}

test("every page, route and action that can reach Stripe is rate limited", () => {
  const reaching = globSync("app/**/*.{ts,tsx}").filter(reachesStripe);
  expect(reaching).toContain("app/t/[slug]/billing/return/page.tsx");
  const parts = (file) =>
    isActions(file)
      ? sourceOf(file)
          .split(/^export /m)
          .slice(1)
      : [sourceOf(file)];
  expect(reaching.filter((file) => !parts(file).every((part) => LIMITING.test(part))).sort()).toEqual([]);
});
