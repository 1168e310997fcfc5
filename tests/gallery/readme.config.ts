import { defineConfig } from "@playwright/test";
import gallery from "./playwright.config";

export default defineConfig({
  ...gallery,
  testMatch: "readme.pictures.ts",
  workers: 1,
  projects: [{ use: { locale: "en-US", timezoneId: "UTC" } }],
});
