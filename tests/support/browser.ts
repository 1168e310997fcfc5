import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "@playwright/test";

/** A setting, then `chromium` on PATH, then Playwright's own, then the one that npm carries for Linux. */
export async function browserPath() {
  const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
  const found = process.env.CHROMIUM_PATH || [...onPath, chromium.executablePath()].find((path) => existsSync(path));
  if (found) return found;
  if (process.platform === "linux" && process.arch === "x64") {
    // This makes the package unpack the system libraries that it carries, too.
    process.env.AWS_EXECUTION_ENV ??= "AWS_Lambda_nodejs24.x";
    return (await import("@sparticuz/chromium")).default.executablePath();
  }
  const { execFileSync } = await import("node:child_process");
  execFileSync("npx", ["playwright", "install", "chromium"], { stdio: "inherit", shell: process.platform === "win32" });
  return chromium.executablePath();
}
