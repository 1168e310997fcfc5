import { isDeepStrictEqual } from "node:util";
import { config, priceOverride, publicUrl } from "../config";
import { installationId } from "../installation";
import { currentOperation } from "../operation";
import { SetupError } from "../setup-error";
import { createErrorDestination, findErrorDestination, updateErrorDestination } from "../stripe/meter-errors";
import { createMeter, eventNameOf, findMeter } from "../stripe/meters";
import {
  digestOf,
  findPortalConfiguration,
  type PortalTerms,
  savePortalConfiguration,
} from "../stripe/portal-configuration";
import { createPrice } from "../stripe/prices";
import { findProduct, saveProduct } from "../stripe/products";
import type { StripePrice } from "../stripe/types";
import { createEndpoint, findEndpoint, updateEndpoint } from "../stripe/webhook-endpoints";
import { catalog, loadedCatalog } from "./index";
import { findCatalogPrices, fits, syncPrices } from "./prices";
import type { Meter, Plan, Price } from "./types";

export type Step = { action: "create" | "update" | "keep"; what: string };
export type SetupResult = { steps: Step[]; webhookSecrets: string[] };
export type SetupOptions = { dryRun?: boolean; webhook?: boolean };

type Run = {
  installation: string;
  found: Map<string, StripePrice>;
  /** Notes the step, and carries it out unless it changes nothing or this is a dry run. */
  step: (action: Step["action"], what: string, write?: (idempotencyKey: string) => Promise<unknown>) => Promise<void>;
};

function actionFor(exists: boolean, upToDate: boolean): Step["action"] {
  if (!exists) return "create";
  return upToDate ? "keep" : "update";
}

async function setUpProduct(
  plan: Pick<Plan, "key" | "name" | "description" | "prices">,
  { found, installation, step }: Run,
): Promise<string> {
  const inUse = plan.prices.map((price) => found.get(price.key)?.productId).find(Boolean);
  const id = inUse ?? `tollgate_${installation.slice(0, 8)}_${plan.key}`;
  const wanted = { id, name: `${catalog().product.name} ${plan.name}`, description: plan.description };
  const existing = await findProduct(wanted);
  await step(actionFor(existing !== null, existing?.upToDate === true), `product ${plan.key}`, (key) =>
    saveProduct(wanted, existing !== null, key),
  );
  return id;
}

async function setUpPrice(price: Price, productId: string, { found, step }: Run, meterId?: string): Promise<void> {
  const existing = found.get(price.key);
  const upToDate =
    existing !== undefined && fits(existing, price) && isDeepStrictEqual(existing.amounts, price.amounts);
  await step(actionFor(existing !== undefined, upToDate), `price ${price.key}`, async (key) => {
    found.set(price.key, await createPrice({ ...price, productId, meterId, currency: catalog().currency }, key));
  });
}

async function setUpPlan(plan: Plan, run: Run): Promise<void> {
  let productId: string | undefined;
  for (const price of plan.prices.filter(({ retired }) => !retired)) {
    const { id, setting } = priceOverride(price.key);
    const named = run.found.get(price.key);
    if (!id) {
      productId ??= await setUpProduct(plan, run);
      await setUpPrice(price, productId, run);
    } else if (named && fits(named, price)) {
      await run.step("keep", `price ${price.key} (from ${setting})`);
    } else {
      throw new SetupError(`${setting} must name an active Stripe price that recurs every ${price.interval}.`);
    }
  }
}

async function setUpOverage({ key, name }: Meter, run: Run): Promise<void> {
  const prices = [...catalog().overagePrices.values()].filter((price) => price.meter === key);
  if (prices.length === 0) return;
  const eventName = eventNameOf(run.installation, key);
  let meterId = (await findMeter(eventName)) ?? undefined;
  await run.step(meterId ? "keep" : "create", `meter ${key}`, async (idempotencyKey) => {
    meterId = await createMeter(eventName, name, idempotencyKey);
  });
  const productId = await setUpProduct(
    { key: `${key}_overage`, name: `${name} (overage)`, description: null, prices },
    run,
  );
  for (const price of prices) await setUpPrice(price, productId, run, meterId);
}

function portalTerms(found: Run["found"]): PortalTerms {
  const { plans, seats, policy } = catalog();
  // The portal would keep the quantity on a flat plan, and leave out the items that bill overage.
  const sold = [...plans.values()]
    .filter((plan) => plan.perSeat && plan.overagePrices.length === 0)
    .flatMap((plan) => plan.prices.flatMap((price) => (price.retired ? [] : (found.get(price.key) ?? []))));
  return {
    returnUrl: publicUrl("/settings/billing"),
    products: [...Map.groupBy(sold, (price) => price.productId)].map(([productId, prices]) => ({
      productId,
      priceIds: prices.map((price) => price.id),
      seats: { minimum: seats.min, maximum: seats.max },
    })),
    deferReductions: policy.reductions === "period_end",
    tax: policy.tax,
  };
}

async function setUpPortal({ found, installation, step }: Run, pricesChange: boolean): Promise<void> {
  if (config().STRIPE_PORTAL_CONFIG_ID) return step("keep", "portal configuration (from STRIPE_PORTAL_CONFIG_ID)");
  const terms = portalTerms(found);
  const existing = await findPortalConfiguration(installation);
  const upToDate = !pricesChange && existing?.digest === digestOf(terms);
  await step(actionFor(existing !== null, upToDate), "portal configuration", (key) =>
    savePortalConfiguration({ id: existing?.id ?? null, installation, terms }, key),
  );
}

const ENDPOINT = { what: "webhook endpoint", find: findEndpoint, create: createEndpoint, update: updateEndpoint };
const METER_ERRORS = {
  what: "meter error destination",
  find: findErrorDestination,
  create: createErrorDestination,
  update: updateErrorDestination,
};

async function setUpWebhooks({ installation, step }: Run): Promise<string[]> {
  const url = publicUrl("/api/webhooks/stripe");
  const secrets: (string | null)[] = [];
  for (const { what, find, create, update } of catalog().overagePrices.size > 0
    ? [METER_ERRORS, ENDPOINT]
    : [ENDPOINT]) {
    const existing = await find(installation, url);
    await step(actionFor(existing !== null, existing?.upToDate === true), `${what} ${url}`, async (key) => {
      if (existing) await update(existing.id, url, key);
      else secrets.push(await create(installation, url, key));
    });
  }
  return secrets.filter((secret) => secret !== null);
}

/** Makes Stripe match the catalog. It reads before it writes, so it is safe to repeat. */
export async function setUpStripe({ dryRun = false, webhook = true }: SetupOptions = {}): Promise<SetupResult> {
  const steps: Step[] = [];
  const operationId = currentOperation().id;
  const run: Run = {
    installation: await installationId(),
    found: await findCatalogPrices(),
    step: async (action, what, write) => {
      steps.push({ action, what });
      if (action !== "keep" && !dryRun) await write?.(`${operationId}:setup:${steps.length}`);
    },
  };
  // A plan that a product's metadata defines is Stripe's to keep.
  const written = [...catalog().plans.values()].filter(({ key }) => key in loadedCatalog().file.plans);
  for (const plan of written) await setUpPlan(plan, run);
  const pricesChange = steps.some(({ action, what }) => action !== "keep" && what.startsWith("price"));
  for (const meter of catalog().meters.values()) await setUpOverage(meter, run);
  await setUpPortal(run, pricesChange);
  if (!dryRun) await syncPrices();
  // Last, so that no later failure can lose the secret.
  return { steps, webhookSecrets: webhook ? await setUpWebhooks(run) : [] };
}
