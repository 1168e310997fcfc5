import { defineConfig } from "vitest/config";

const project = (name: string, globalSetup: string[] = []) => ({
  extends: true as const,
  test: { name, include: [`tests/${name}/**/*.test.{ts,tsx}`], globalSetup },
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
      project("unit"),
      project("sandbox"),
      project("contract"),
      project("integration", ["tests/support/postgres.ts"]),
      project("simulation", ["tests/support/postgres.ts"]),
    ],
  },
});
