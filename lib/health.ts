import { sql } from "drizzle-orm";
import { db } from "@/db/client";
import { logError } from "./log";

export async function isHealthy(): Promise<boolean> {
  try {
    await db().execute(sql`select from installation`);
    return true;
  } catch (error) {
    logError("The database does not answer.", error);
    return false;
  }
}
