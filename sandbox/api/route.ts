import type { z } from "zod";
import type { Table } from "../state/store";
import type { Database, World } from "../state/world";
import { none, parseParams } from "../wire/params";

export type Route = {
  method: string;
  path: string;
  /** Validates the parameters, and returns the work they ask for. */
  prepare(input: unknown): (world: World, ids: string[]) => object;
  /** The work is rehearsed and leaves nothing behind. */
  isPreview?: boolean;
  /** Names what only one request at a time may touch. */
  lock?(world: World, input: Record<string, unknown>): string | undefined;
};

type Address = `${"GET" | "POST" | "DELETE"} /${string}`;

/** The handler gets the path's `:id` and `:child` after the parameters. */
export function route<Schema extends z.ZodType>(
  address: Address,
  schema: Schema,
  handle: (world: World, params: z.output<Schema>, id: string, child: string) => object,
): Route {
  const [method = "", path = ""] = address.split(" ");
  return {
    method,
    path,
    prepare(input) {
      const params = parseParams(schema, input);
      return (world, [id = "", child = ""]) => handle(world, params, id, child);
    },
  };
}

export function retrieve(path: `/${string}`, table: keyof Database): Route {
  return route(`GET ${path}/:id`, none, (world, _, id) => world.db[table].get(id));
}

export type Deleted = { id: string; object: string; deleted: true };

export function deleted({ id, object }: { id: string; object: string }): Deleted {
  return { id, object, deleted: true };
}

export function removeRow<Row extends { id: string; object: string }>(table: Table<Row>, id: string): Deleted {
  const row = table.get(id);
  table.remove(id);
  return deleted(row);
}

/** True when a list filter was not given, or equals the value. */
export function passes<Value>(filter: Value | undefined, value: Value): boolean {
  return filter === undefined || filter === value;
}
