import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import postgres from "postgres";
import { migrate } from "@/cli/database";
import { startPostgres } from "@/cli/demo/postgres";

/** One server for the run. Each test file copies the migrated template, whose owner is no superuser. */
export default async function setup(project) {
  const folder = mkdtempSync(join(tmpdir(), "tollgate-test-"));
  const server = await startPostgres({
    folder: join(folder, "postgres"),
    password: "test",
    settings: { fsync: "off", max_connections: "300" },
  });
  const admin = postgres(server.url, { max: 1 });
  await admin`create role app login createrole password 'test'`;
  await admin`create database migrated owner app`;
  await admin.end();

  const before = process.env.DATABASE_URL;
  process.env.DATABASE_URL = `postgres://app:test@127.0.0.1:${server.port}/migrated`;
  await migrate();
  process.env.DATABASE_URL = before ?? "";
  project.provide("postgres", { url: server.url, port: server.port });
  return async () => {
    await server.stop();
    rmSync(folder, { recursive: true, force: true });
  };
}
