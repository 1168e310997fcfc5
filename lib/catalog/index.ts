import { existsSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { config } from "../config";
import type { Locale } from "../i18n/locales";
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
  const parsed = parseCatalog(readTextFile(path), path);
  const logo = parsed.product.logo && resolve(dirname(path), parsed.product.logo);
  if (logo && !(/\.(png|jpe?g)$/i.test(logo) && existsSync(logo))) {
    throw new SetupError(
      `${path}: product.logo: There is no PNG or JPEG file at ${logo}. Correct the path, or remove it.`,
    );
  }
  return { ...parsed, product: { ...parsed.product, logo } };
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

/** A text of the catalog in the reader's language, if the catalog has it. */
export function translate(text: string, locale: string): string {
  const known = catalog().translations[locale as Locale];
  return (known && Object.hasOwn(known, text) && known[text]) || text;
}
