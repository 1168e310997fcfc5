#!/usr/bin/env node
import { fileURLToPath } from "node:url";
import { register } from "tsx/esm/api";

// React picks its build as it loads, and mail is rendered with the same copy that Next loads later.
process.env.NODE_ENV = process.argv[2] === "dev" ? "development" : "production";
register({ tsconfig: fileURLToPath(new URL("../tsconfig.json", import.meta.url)) });
await import("./main.ts");
