import { statSync } from "node:fs";
import { config } from "../config";
import { SetupError } from "../setup-error";
import { singleton } from "../singleton";
import { readTextFile } from "../text-file";
import { parseCatalog } from "./parse";
import type { Catalog, Plan, Price } from "./types";

const MAX_BYTES = 1024 * 1024;

export function loadCatalog(path: string): Catalog {
  const file = statSync(path, { throwIfNoEntry: false });
  if (!file?.isFile()) throw new SetupError(`${path}: no such file. Create it, or point CATALOG_PATH at your catalog.`);
  if (file.size > MAX_BYTES) throw new SetupError(`${path}: a catalog may be 1 MB at most. Is this the right file?`);
  return parseCatalog(readTextFile(path), path);
}

export function catalog(): Catalog {
  return singleton("catalog", () => loadCatalog(config().CATALOG_PATH));
}

export function planOf(price: Price): Plan {
  const plan = catalog().plans.get(price.plan);
  if (!plan) throw new Error(`The price ${price.key} has no plan.`);
  return plan;
}

/** For display. A plan that has left the catalog shows its key. */
export function planName(key: string): string {
  return catalog().plans.get(key)?.name ?? key;
}
