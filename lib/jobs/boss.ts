import { type ConstructorOptions, PgBoss } from "pg-boss";
import { log, logError } from "../log";

/**
 * pg-boss has a driver of its own, which takes `sslmode=require` for `verify-full`. It would refuse a hosted database
 * that psql and the app both accept.
 */
function connectionString(url = ""): string {
  return /[?&]sslmode=(require|prefer)\b/.test(url) ? `${url}&uselibpqcompat=true` : url;
}

/** With no options it only sends. */
export async function openBoss(options: ConstructorOptions = {}): Promise<PgBoss> {
  const quiet = { supervise: false, schedule: false, migrate: false, registerInstance: false, max: 2 };
  const boss = new PgBoss({ connectionString: connectionString(process.env.DATABASE_URL), ...quiet, ...options });
  // A worker's error comes as a plain object.
  boss.on("error", ({ message, stack }) =>
    logError("The job queue reported an error.", Object.assign(new Error(message), { stack })),
  );
  // Its data can hold a query's values.
  boss.on("warning", ({ message }) => log.warn({ warning: message }, "The job queue gave a warning."));
  try {
    return await boss.start();
  } catch (error) {
    await boss.stop({ graceful: false });
    throw error;
  }
}
