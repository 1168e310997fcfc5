import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

const DIRECTORY = join(import.meta.dirname, "../../../shared/stripe/data");

export const hasRecordings = existsSync(DIRECTORY);
export const NO_RECORDINGS = "Stripe's recordings are not in ../shared/stripe/data";

export function recording<Shape>(name: string): Shape {
  return JSON.parse(readFileSync(join(DIRECTORY, name), "utf8"));
}
