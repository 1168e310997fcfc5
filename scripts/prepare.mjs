// npm runs this for `npm pack` and for an install from git, which need `dist`. It also runs it for `npm ci` and `npx` in
// a checkout, which do not.
import { spawnSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";

const { npm_command: command, npm_config_local_prefix: project = "." } = process.env;
const packing = command === "pack" || command === "publish";

function run(script) {
  // Standard output is npm's, for the name of the tarball.
  const { status } = spawnSync(script, { shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (packing || realpathSync(project) !== realpathSync(".")) {
  if (!existsSync("node_modules")) run("node scripts/install.mjs");
  run("tsx scripts/package.ts");
}
