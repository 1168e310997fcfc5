import { spawn } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { freePort } from "@/cli/demo/postgres";

const CLI = resolve(import.meta.dirname, "../../cli/tollgate.mjs");
const INHERITED = ["PATH", "HOME", "TMPDIR", "SystemRoot"];

export function scratchFolder() {
  return mkdtempSync(join(tmpdir(), "tollgate-e2e-"));
}

/** Runs the `tollgate` command in a folder of its own, with only the settings given. */
export function tollgate(args, { cwd, env = {}, command = [process.execPath, CLI] }) {
  const inherited = Object.fromEntries(INHERITED.map((name) => [name, process.env[name]]));
  const child = spawn(command[0], [...command.slice(1), ...args], { cwd, env: { ...inherited, ...env } });
  const run = { child, output: "", running: true };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (chunk) => {
      run.output += chunk;
    });
  }
  run.exited = new Promise((done) => child.on("close", done)).finally(() => {
    run.running = false;
  });
  run.waitFor = async (text) => {
    while (!run.output.includes(text)) {
      if (!run.running) throw new Error(`tollgate ${args.join(" ")} stopped:\n${run.output}`);
      await sleep(50);
    }
    return run;
  };
  run.stop = (signal = "SIGINT") => child.kill(signal) && run.exited;
  return run;
}

export async function startDemo(cwd, env = {}, command = undefined) {
  const ports = { DEMO_HISTORY: "off", PORT: String(await freePort()), SANDBOX_PORT: String(await freePort()), ...env };
  const run = await tollgate(["demo"], { cwd, env: ports, command }).waitFor("Tollgate is ready");
  const file = join(cwd, ".data/demo.json");
  if (!existsSync(file)) throw new Error("The demo wrote no demo.json.");
  return Object.assign(run, { cwd, env: ports, info: JSON.parse(readFileSync(file, "utf8")) });
}

/** Starts an `app` or a `worker` as a process of its own. */
export function startProcess(role, env = process.env) {
  const command = [process.execPath, "--import", "tsx", resolve(import.meta.dirname, "process.ts")];
  return tollgate([role], {
    cwd: resolve(import.meta.dirname, "../.."),
    env: { ...env, NODE_ENV: "production" },
    command,
  }).waitFor("Ready.");
}
