import { z } from "zod";
import type { Filters, Table } from "../state/store";
import type { World } from "../state/world";
import { invalid, noSuch } from "./errors";
import { integer, optional, text, timestamp } from "./params";
import type { List } from "./shapes";

export const paging = { limit: integer.pipe(z.number().min(1).max(100)), starting_after: text, ending_before: text };

const range = z.union([timestamp, optional({ gt: timestamp, gte: timestamp, lt: timestamp, lte: timestamp })]);

export const datedPaging = { ...paging, created: range };

type Page = { limit?: number; starting_after?: string; ending_before?: string; created?: z.output<typeof range> };

/** Newest first. `filters` name the table's indexes; the first one given is used to find the rows. */
export function listTable<Row extends { id: string }>(
  world: World,
  table: Table<Row>,
  page: Page,
  filters: Filters = {},
  keep: (row: Row) => boolean = () => true,
): List<Row> {
  return paginate(world, table.ids(filters).reverse(), page, (id) => {
    const row = table.peek(id);
    return row && table.matches(row, filters) && isInRange(row, page.created) && keep(row) ? row : undefined;
  });
}

export function listRows<Row extends { id: string }>(world: World, rows: Row[], page: Page): List<Row> {
  const byId = new Map(rows.map((row) => [row.id, row]));
  return paginate(world, [...byId.keys()], page, (id) => byId.get(id));
}

function paginate<Row>(world: World, ids: string[], page: Page, load: (id: string) => Row | undefined): List<Row> {
  const limit = page.limit ?? 10;
  const found: Row[] = [];
  for (const id of fromCursor(ids, page)) {
    const row = load(id);
    if (row && found.push(row) > limit) break;
  }
  const data = found.slice(0, limit);
  if (page.ending_before) data.reverse();
  return { object: "list", data, has_more: found.length > limit, url: world.request?.path ?? "" };
}

function fromCursor(ids: string[], { starting_after: after, ending_before: before }: Page): string[] {
  if (after && before) throw invalid("Give only one of starting_after and ending_before.", "ending_before");
  const cursor = after ?? before;
  if (!cursor) return ids;
  const position = ids.indexOf(cursor);
  if (position < 0) throw noSuch("object", cursor, after ? "starting_after" : "ending_before");
  return after ? ids.slice(position + 1) : ids.slice(0, position).reverse();
}

function isInRange(row: object, wanted: Page["created"]): boolean {
  if (wanted === undefined) return true;
  const created = Number("created" in row ? row.created : "date" in row && row.date);
  if (typeof wanted === "number") return created === wanted;
  const { gt = -1, gte = 0, lt = Infinity, lte = Infinity } = wanted;
  return created > gt && created >= gte && created < lt && created <= lte;
}
