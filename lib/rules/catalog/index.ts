import { existsSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { config } from "@/lib/base/config";
import type { Locale } from "@/lib/base/i18n/locales";
import { SetupError } from "@/lib/base/setup-error";
import { singleton } from "@/lib/base/singleton";
import { readTextFile } from "@/lib/base/text-file";
import { parseCatalog } from "./parse";
import { resolveCatalog } from "./resolve";
import type { CatalogFile } from "./schema";
import type { Catalog, Kind, Plan, Price } from "./types";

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

/** `file` is the catalog as written; `current` adds the plans that Stripe's products define, as of `version`. */
type Loaded = { file: CatalogFile; current: Catalog; version: string };

function inMode(resolved: Catalog): Catalog {
  const { SUBSCRIPTION_MODE: mode, CATALOG_PATH: path } = config();
  if (mode === "member") {
    // Each member pays for themselves alone, which is a flat price with nobody else to count.
    for (const plan of resolved.plans.values()) Object.assign(plan, { perSeat: false, memberCap: null });
  }
  if (mode !== "disabled") return resolved;
  const defaultPlan = resolved.plans.get(resolved.file.plan_without_billing ?? "");
  if (!defaultPlan)
    throw new SetupError(
      `${path}: plan_without_billing: SUBSCRIPTION_MODE is disabled. Name the plan that everyone has.`,
    );
  return { ...resolved, defaultPlan };
}

export function loadedCatalog(): Loaded {
  return singleton("catalog", () => {
    const current = inMode(loadCatalog(config().CATALOG_PATH));
    return { file: current.file, current, version: "" };
  });
}

export function replaceCatalog(file: CatalogFile, version: string): void {
  const loaded = loadedCatalog();
  Object.assign(loaded, { version, current: { ...inMode(resolveCatalog(file)), product: loaded.current.product } });
}

export function catalog(): Catalog {
  return loadedCatalog().current;
}

export function planOf(price: Price): Plan {
  const plan = catalog().plans.get(price.plan);
  if (!plan) throw new Error(`The price ${price.key} has no plan.`);
  return plan;
}

/** For a key from the mirror, which may be missing, or may have left the catalog. */
export function findPlan(key: string | null | undefined): Plan | undefined {
  return catalog().plans.get(key ?? "");
}

/** For display. A plan that has left the catalog shows its key. */
export function planName(key: string | null): string {
  return findPlan(key)?.name ?? key ?? "";
}

export function addonName(key: string): string {
  return catalog().addons.get(key)?.name ?? key;
}

/** A text of the catalog in the reader's language, if the catalog has it. */
export function translate(text: string, locale: string): string {
  const known = catalog().translations[locale as Locale];
  return (known && Object.hasOwn(known, text) && known[text]) || text;
}

/** A key that was stored or sent, as the catalog calls it today. */
export function keyNow(kind: Kind, key: string, { renamed } = catalog()): string {
  return renamed[kind].get(key) ?? key;
}

/** The key to store: a process that still has the catalog from before a renaming knows it too. */
export function oldestKey(kind: Kind, key: string): string {
  return [...catalog().renamed[kind]].findLast(([, now]) => now === key)?.[0] ?? key;
}

/** Whom customers ask about what they cannot do themselves. */
export function contactOf({ seller }: Catalog): string {
  return seller.email ?? seller.name;
}

/** A price as a caller names it: by its key, an earlier one, or either with `price_` before it. */
export function priceKeyOf(reference: string): string {
  const { prices, addonPrices } = catalog();
  const keys = [reference, reference.replace(/^price_/, "")].map((name) => keyNow("price", name));
  return keys.find((key) => prices.has(key) || addonPrices.has(key)) ?? reference;
}
