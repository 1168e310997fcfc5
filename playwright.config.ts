import { defineConfig } from "@playwright/test";

export default defineConfig({
  testDir: "tests/e2e",
  globalSetup: "./tests/e2e/setup.ts",
  // Each worker has a demo, and so a clock, of its own.
  workers: 2,
  timeout: 90_000,
  expect: { timeout: 15_000 },
  forbidOnly: Boolean(process.env.CI),
  // The retry only tells a flaky test from a broken one. Both fail the run.
  retries: 1,
  failOnFlakyTests: true,
  reporter: "list",
  use: { actionTimeout: 15_000 },
});
