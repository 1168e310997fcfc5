import { drizzle } from "drizzle-orm/postgres-js";
import { migrate } from "drizzle-orm/postgres-js/migrator";
import postgres from "postgres";

/** Applies the migrations not yet applied. Processes that start together take turns. */
export async function migrateDatabase(url: string, migrationsFolder: string): Promise<void> {
  const client = postgres(url, { max: 1, max_lifetime: null, connect_timeout: 10, onnotice: () => undefined });
  try {
    await client`select pg_advisory_lock(hashtextextended('tollgate:migrate', 0))`;
    await migrate(drizzle(client), { migrationsFolder });
  } finally {
    await client.end();
  }
}
