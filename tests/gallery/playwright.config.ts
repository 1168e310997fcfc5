import { defineConfig } from "@playwright/test";

export default defineConfig({
  globalSetup: "../e2e/setup.ts",
  outputDir: "../../test-results/gallery-run",
  fullyParallel: true,
  workers: 2,
  timeout: 600_000,
  reporter: "list",
  use: { actionTimeout: 15_000 },
  projects: [
    { name: "ltr", use: { locale: "en" } },
    { name: "rtl", use: { locale: "ar" } },
  ],
});
