// Runs on whatever Node the system has, before anything is installed.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";

if (Number.parseInt(process.versions.node, 10) < 20) {
  console.error(`Tollgate needs Node 20 or later, and this is ${process.version}. Get it from https://nodejs.org.`);
  process.exit(1);
}

const stamp = "node_modules/.tollgate-lock";
const wanted = createHash("sha256").update(readFileSync("package-lock.json")).digest("hex");
const installed = existsSync(stamp) ? readFileSync(stamp, "utf8") : null;

if (installed !== wanted) {
  console.log("Installing packages. The first time, this takes about a minute.");
  const command = existsSync("node_modules") ? "install --no-save" : "ci";
  const { status } = spawnSync(`npm ${command} --include=dev --no-audit --no-fund --loglevel=error`, {
    stdio: "inherit",
    shell: true,
  });
  if (status !== 0) process.exit(status ?? 1);
  writeFileSync(stamp, wanted);
}
