// Moves the command from a Node that is too old to the one that Tollgate is tested on.
import { spawn, spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { constants } from "node:os";
import { fileURLToPath } from "node:url";

const WANTED = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8")).devDependencies.node;
const MAJOR = Number.parseInt(WANTED, 10);
const WINDOWS = process.platform === "win32";

export function nodeIsTooOld() {
  return Number.parseInt(process.versions.node, 10) < MAJOR;
}

function nodeOfCheckout() {
  const path = fileURLToPath(new URL(`../node_modules/node/bin/node${WINDOWS ? ".exe" : ""}`, import.meta.url));
  return existsSync(path) ? path : null;
}

/**
 * Kept in npm's cache. As a dependency it would replace the Node of every project that installs Tollgate. This is the
 * package that `node` fetches in its install script, which npm may not run.
 */
function nodeFromNpm() {
  console.error(`This is Node ${process.versions.node}, so Tollgate runs on Node ${WANTED}, which npm fetches once.`);
  const system = `${WINDOWS ? "win" : process.platform}-${process.arch}`;
  const name = system === "darwin-arm64" ? `node-bin-${system}` : `node-${system}`;
  const { status, stdout } = spawnSync(
    `npm exec --yes --prefer-offline --loglevel=error --package=${name}@${WANTED} -- node -p process.execPath`,
    { shell: true, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] },
  );
  return status === 0 ? stdout.trim() : null;
}

export function relaunch(script) {
  const node = process.env.TOLLGATE_LAUNCHER ? null : (nodeOfCheckout() ?? nodeFromNpm());
  if (!node) {
    console.error(`Tollgate needs Node ${MAJOR} or later. Install it from https://nodejs.org, and run this again.`);
    process.exit(1);
  }
  const env = { ...process.env, TOLLGATE_LAUNCHER: String(process.pid) };
  const heapLimits = process.execArgv.filter((flag) => flag.startsWith("--max-"));
  const child = spawn(node, [...heapLimits, script, ...process.argv.slice(2)], { env, stdio: "inherit" });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => child.kill(signal));
  child.on("exit", (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
}

/** Stops the relaunched command should its launcher be killed outright. */
export function followLauncher() {
  const launcher = Number(process.env.TOLLGATE_LAUNCHER);
  delete process.env.TOLLGATE_LAUNCHER;
  if (!launcher) return;
  setInterval(() => process.ppid !== launcher && process.kill(process.pid, "SIGTERM"), 500).unref();
}
