import { vi } from "vitest";
import * as first from "./app";
import { count } from "./tally";
import { CATALOG_CHANGES, NOTICE_DAYS } from "./terms";

let copy;

/** A second copy of the app's modules has pools, queues and a catalog of its own, as a second process would. */
function loadAgain() {
  globalThis.tollgateSingletons = new Map();
  vi.resetModules();
  return import("./app");
}

/** Two processes on the world's database. The world itself runs the first, and its worker. */
export async function startProcesses(world, random) {
  copy ??= loadAgain();
  const second = await copy;
  second.readSettings();
  for (const app of [first, second]) await app.adoptCatalog();
  const server = await second.serveRoutes();
  const all = [
    { app: first, url: world.url },
    { app: second, url: server.url },
  ];
  let worker;
  return {
    any: () => all[Math.floor(random() * all.length)],
    newest: second,

    /** The second process gets the new catalog and a worker. The first goes on with the old one until `finishDeploy`. */
    async beginDeploy(change, relay) {
      count(`deploys: ${change}`);
      process.env.CATALOG_PATH = world.writeCatalog(CATALOG_CHANGES[change], "next.yaml");
      second.readSettings();
      await relay.stepAsideFor(second.setUpStripe);
      await second.adoptCatalog();
      worker = await second.startWorker();
      if (change === "migrate") await second.startMigration(undefined, NOTICE_DAYS);
    },
    async finishDeploy() {
      first.readSettings();
      await first.adoptCatalog();
    },
    async stop() {
      server.stop();
      await worker?.stop();
      await second.disconnect();
    },
  };
}
