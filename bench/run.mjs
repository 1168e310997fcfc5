import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

// The peers are no dependencies of Tollgate, so they are installed here. Standard output is kept for the results.
if (!existsSync(new URL("node_modules", import.meta.url))) {
  const { status } = spawnSync("npm ci --no-audit --no-fund", {
    cwd: import.meta.dirname,
    shell: true,
    stdio: ["ignore", 2, 2],
  });
  if (status !== 0) process.exit(1);
}
process.env.NODE_ENV = "production";
(await import("tsx/esm/api")).register();
await import("./main.ts");
