#!/usr/bin/env node
// Runs on whatever Node the system has.
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { followLauncher, nodeIsTooOld, relaunch } from "./relaunch.mjs";

if (nodeIsTooOld()) {
  relaunch(fileURLToPath(import.meta.url));
} else {
  followLauncher();
  // React picks its build as it loads, which the very first imports make it do. The two builds do not mix.
  process.env.NODE_ENV = process.argv[2] === "dev" ? "development" : "production";
  if (existsSync(new URL("main.ts", import.meta.url))) {
    const { register } = await import("tsx/esm/api");
    register({ tsconfig: fileURLToPath(new URL("../tsconfig.json", import.meta.url)) });
    await import("./main.ts");
  } else {
    await import(new URL("../dist/cli/main.js", import.meta.url).href);
  }
}
