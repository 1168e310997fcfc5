import { disconnect } from "@/cli/database";
import { forget, singleton } from "@/lib/base/singleton";
import { catalog } from "@/lib/rules/catalog";

// All that the simulation takes from the app. `processes.ts` loads it twice.

export { POST as takeEvent } from "@/app/api/webhooks/stripe/route";
export { reconcile } from "@/lib/edges/reconcile/run";
export { sweep } from "@/lib/edges/worker/upkeep";
export { startWorker } from "@/lib/edges/worker/worker";
export { startMigration } from "@/lib/flows/prices/migration";
export { adoptCatalog } from "@/lib/flows/setup/orphans";
export { setUpStripe } from "@/lib/flows/setup/setup";
export { serveRoutes } from "../support/routes";
export { disconnect };

/** Reads the environment and the catalog now, and keeps them whatever the other process is then given. */
export function readSettings() {
  for (const name of ["config", "catalog", "stripe"]) forget(name);
  catalog();
}

// The pause after a 429 is in real time. See haste.ts.
Object.defineProperty(
  singleton("stripe-throttle", () => ({})),
  "quietUntil",
  { get: () => 0, set: () => {} },
);
