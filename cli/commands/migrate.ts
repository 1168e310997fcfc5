import { migrate } from "../database";
import { adoptRunningDemo } from "../environment";

export async function migrateCommand(): Promise<void> {
  adoptRunningDemo();
  await migrate();
  console.log("The database is up to date.");
}
