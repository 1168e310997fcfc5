import { sql } from "drizzle-orm";
import { readMigrationFiles } from "drizzle-orm/migrator";
import { db, withTenant } from "@/db/client";
import { signInMethods } from "@/lib/auth/methods";
import { catalog } from "@/lib/catalog";
import { setUpStripe } from "@/lib/catalog/setup";
import { config } from "@/lib/config";
import { isAppError } from "@/lib/errors";
import { describeError } from "@/lib/log";
import { loadExtensions } from "@/lib/notifications/extensions";
import { canSendMail } from "@/lib/notifications/transport";
import { SetupError } from "@/lib/setup-error";
import { isActivePortalConfiguration } from "@/lib/stripe/portal-configuration";
import { disconnect, MIGRATIONS } from "../database";
import { adoptRunningDemo } from "../environment";

function say(verdict: "ok" | "warn" | "FAIL", text: string): void {
  console.log(`${verdict.padEnd(4)}  ${text.replaceAll("\n", "\n      ")}`);
  if (verdict === "FAIL") process.exitCode = 1;
}

async function passes(name: string, check: () => unknown, fix = ""): Promise<boolean> {
  try {
    await check();
    say("ok", name);
    return true;
  } catch (error) {
    const explained = error instanceof SetupError || isAppError(error);
    say(
      "FAIL",
      `${name}: ${explained ? error.message : describeError(error)} ${error instanceof SetupError ? "" : fix}`,
    );
    return false;
  }
}

async function checkMigrations(): Promise<void> {
  const [row] = await db().execute<{ applied: number }>(
    sql`select count(*)::int as applied from drizzle.__drizzle_migrations`,
  );
  if ((row?.applied ?? 0) < readMigrationFiles({ migrationsFolder: MIGRATIONS }).length)
    throw new Error("Some are not applied.");
  await withTenant("", () => db().execute(sql`select from tenants`));
}

async function checkStripe(): Promise<void> {
  const { STRIPE_PORTAL_CONFIG_ID: portal, STRIPE_WEBHOOK_SECRET: secrets } = config();
  for (const { action, what } of (await setUpStripe({ dryRun: true })).steps) {
    if (action === "keep") say("ok", what);
    else say("FAIL", `${what} is ${action === "create" ? "missing" : "out of date"}. Run \`tollgate stripe setup\`.`);
  }
  if (portal && !(await isActivePortalConfiguration(portal)))
    say("FAIL", "STRIPE_PORTAL_CONFIG_ID names no active configuration. Correct or remove it.");
  if (secrets.length === 0)
    say("FAIL", "STRIPE_WEBHOOK_SECRET is missing. Copy it from the endpoint in Stripe's Dashboard.");
}

function advise(): void {
  const { ADMIN_EMAILS, APP_URL, mode } = config();
  if (signInMethods().length === 0) say("warn", "Nobody can sign in. Set SMTP_URL, AUTH_GITHUB_ID or AUTH_GOOGLE_ID.");
  if (!canSendMail()) say("warn", "No mail is sent. Set SMTP_URL and MAIL_FROM.");
  if (ADMIN_EMAILS.length === 0) say("warn", "Nobody can open /admin or get alerts. Set ADMIN_EMAILS.");
  if (mode === "live" && !APP_URL.startsWith("https:"))
    say("FAIL", "Live mode needs an https address. Change APP_URL.");
}

/** Changes nothing. Each check needs the ones before it. */
export async function doctor(): Promise<void> {
  adoptRunningDemo();
  if (!(await passes("settings", () => config() && loadExtensions())) || !(await passes("catalog", catalog))) return;
  advise();
  const ready =
    (await passes("database", () => db().execute(sql`select`), "Check DATABASE_URL.")) &&
    (await passes("migrations", checkMigrations, "Run `tollgate migrate`."));
  if (ready && config().mode !== "none")
    await passes("Stripe", checkStripe, "Check STRIPE_SECRET_KEY and the network.");
  await disconnect();
}
