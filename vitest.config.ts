import { defineConfig } from "vitest/config";

const DATABASE = { globalSetup: ["tests/support/postgres.ts"] };
const SHARED_PROCESS = { isolate: false, setupFiles: ["tests/support/fresh-start.ts"] };

const project = (name: string, settings: object) => ({
  extends: true as const,
  test: { name, include: [`tests/${name}/**/*.test.{ts,tsx}`], ...settings },
});

export default defineConfig({
  resolve: { alias: { "@": import.meta.dirname } },
  test: {
    testTimeout: 60_000,
    hookTimeout: 60_000,
    maxWorkers: 3,
    env: { LOG_LEVEL: process.env.LOG_LEVEL ?? "silent" },
    expect: { poll: { timeout: 30_000, interval: 30 } },
    projects: [
      project("unit", SHARED_PROCESS),
      project("sandbox", SHARED_PROCESS),
      project("contract", SHARED_PROCESS),
      project("integration", { ...SHARED_PROCESS, ...DATABASE }),
      // It hastens the libraries' own retries, so it shares no process.
      project("simulation", DATABASE),
    ],
  },
});
