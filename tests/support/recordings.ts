import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const FOLDER = join(import.meta.dirname, "../../../shared/stripe/data");

/** Real Stripe responses, read in place. Skips the test where they are absent. */
export function recordings(context, subfolder) {
  if (!existsSync(FOLDER)) context.skip("Stripe's recorded data is not in ../shared/stripe/data.");
  const names = readdirSync(join(FOLDER, subfolder));
  return names.map((name) => ({ name, text: readFileSync(join(FOLDER, subfolder, name), "utf8") }));
}
