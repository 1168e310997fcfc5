import { catalog } from "@/lib/catalog";
import { config, refuseSettings } from "@/lib/config";
import { startWorker } from "@/lib/jobs/worker";
import { log } from "@/lib/log";
import { ensureBuilt } from "../build";
import { disconnect, migrate } from "../database";
import { portFrom } from "../environment";
import { runUntilSignal } from "../lifetime";
import { listen } from "../server";

function requireProductionSettings(): void {
  const { demo, mode, STRIPE_WEBHOOK_SECRET, SMTP_URL, AUTH_GITHUB_ID, AUTH_GOOGLE_ID } = config();
  const problems = [
    demo && "TOLLGATE_DEMO lets anyone sign in. Remove it.",
    mode === "sandbox" && "TOLLGATE_SANDBOX_URL replaces Stripe with the sandbox. Remove it.",
    STRIPE_WEBHOOK_SECRET.length === 0 && "STRIPE_WEBHOOK_SECRET is missing. `tollgate stripe setup` prints it.",
  ].filter((problem) => problem !== false);
  if (problems.length > 0) refuseSettings(problems);
  if (!SMTP_URL && !AUTH_GITHUB_ID && !AUTH_GOOGLE_ID) {
    log.warn("No way to sign in is set up. Set SMTP_URL, AUTH_GITHUB_ID or AUTH_GOOGLE_ID.");
  }
}

export function start(): Promise<void> {
  requireProductionSettings();
  catalog();
  const port = portFrom("PORT", 3000);
  return runUntilSignal(async (onStop) => {
    await migrate();
    onStop(disconnect);
    await ensureBuilt(onStop);
    onStop((await startWorker()).stop);
    const server = await listen({ port, host: process.env.HOST || "0.0.0.0", setting: "PORT" });
    onStop(server.stop);
    await server.serveApp({ dev: false });
    log.info({ port, mode: config().mode }, "Tollgate is running.");
  });
}
