import { afterAll, vi } from "vitest";

// Test files take turns in a process, which spares loading every library for each. Our own modules, their singletons
// and the environment are new for each file.

const environment = { ...process.env };
globalThis.tollgateSingletons = new Map();
vi.resetModules();

afterAll(() => {
  vi.restoreAllMocks();
  for (const name of Object.keys(process.env)) if (!(name in environment)) delete process.env[name];
  Object.assign(process.env, environment);
});
