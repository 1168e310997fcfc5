import { noSuch } from "../wire/errors";
import { type Journal, openJournal, type Write } from "./journal";

export type Filters = Record<string, string | undefined>;
type Indexes<Row> = (row: Row) => Record<string, string | string[] | null | undefined>;

/** Rows from `find`, `get`, `where` and `insert` are saved when the transaction commits. Rows from `peek` are not. */
export type Table<Row> = {
  find(id: string): Row | undefined;
  get(id: string, param?: string): Row;
  where(filters: Filters): Row[];
  insert(row: Row): Row;
  remove(id: string): void;
  peek(id: string): Row | undefined;
  /** Oldest first: every row that may match the first filter given. */
  ids(filters?: Filters): string[];
  matches(row: Row, filters: Filters): boolean;
  oldest(): Row | undefined;
  size(): number;
  /** What the open transaction has changed so far. */
  changes(): { before: Row | undefined; after: Row }[];
  onCommit(listener: (row: Row) => void): void;
};

export type Store = {
  table<Row extends { id: string }>(noun: string, indexes?: Indexes<Row>): Table<Row>;
  /** Commits when `work` returns, and leaves no trace when it throws. */
  transaction<Result>(work: () => Result): Result;
  /** Runs `work` on copies of the rows and throws its changes away. It must fetch the rows it changes itself. */
  rehearse<Result>(work: () => Result): Result;
  persistIn(directory: string): void;
  close(): void;
};

type Shelf = { saved: Map<string, string>; save(id: string, json: string | null): void; notify(id: string): void };
type Layer = Map<string, Map<string, unknown>>;

/** Committed rows are kept as JSON and parsed into the open transaction on first use, which makes rollback free. */
export function createStore(): Store {
  const shelves = new Map<string, Shelf>();
  const layers: Layer[] = [];
  let journal: Journal | undefined;

  function inLayer<Result>(work: (layer: Layer) => Result): Result {
    const layer: Layer = new Map();
    layers.push(layer);
    try {
      return work(layer);
    } finally {
      layers.pop();
    }
  }

  function* live(): Iterable<Write> {
    for (const [name, shelf] of shelves) for (const [id, json] of shelf.saved) yield [name, id, json];
  }

  function writesOf(layer: Layer): Write[] {
    return [...layer].flatMap(([name, rows]) =>
      [...rows]
        .map(([id, row]): Write => [name, id, row === null ? null : JSON.stringify(row)])
        .filter(([, id, json]) => json !== (shelves.get(name)?.saved.get(id) ?? null)),
    );
  }

  const save = ([name, id, json]: Write): void => shelves.get(name)?.save(id, json);

  return {
    table<Row extends { id: string }>(noun: string, indexes: Indexes<Row> = () => ({})): Table<Row> {
      const { table, shelf } = createTable(noun, indexes, layers);
      shelves.set(noun, shelf);
      return table;
    },
    transaction<Result>(work: () => Result): Result {
      if (layers.length > 0) throw new Error("Transactions do not nest.");
      const { result, writes } = inLayer((layer) => ({ result: work(), writes: writesOf(layer) }));
      if (writes.length > 0) journal?.append(writes);
      writes.forEach(save);
      for (const [name, id] of writes) shelves.get(name)?.notify(id);
      return result;
    },
    rehearse: inLayer,
    persistIn(directory: string): void {
      journal = openJournal(directory, save, live);
    },
    close(): void {
      journal?.close();
      journal = undefined;
    },
  };
}

function createTable<Row extends { id: string }>(
  noun: string,
  indexes: Indexes<Row>,
  layers: Layer[],
): { table: Table<Row>; shelf: Shelf } {
  const saved = new Map<string, string>();
  const index = new Map<string, Set<string>>();
  const listeners: ((row: Row) => void)[] = [];

  const rowsIn = (layer: Layer | undefined): Map<string, Row | null> | undefined =>
    layer?.get(noun) as Map<string, Row | null> | undefined;
  const parse = (json: string | null | undefined): Row | undefined => (json ? JSON.parse(json) : undefined);
  const keysOf = (fields: ReturnType<Indexes<Row>>): string[] =>
    Object.entries(fields).flatMap(([name, values]) => [values ?? []].flat().map((value) => `${name}=${value}`));
  const rowKeys = (row: Row | undefined): string[] => (row ? keysOf(indexes(row)) : []);

  function stage(id: string, row: Row | null): void {
    const layer = layers.at(-1);
    if (!layer) throw new Error(`A ${noun} was used outside a transaction.`);
    layer.set(noun, (rowsIn(layer) ?? new Map()).set(id, row));
  }

  const table: Table<Row> = {
    peek(id) {
      const staged = rowsIn(layers.findLast((layer) => rowsIn(layer)?.has(id)));
      return staged ? (staged.get(id) ?? undefined) : parse(saved.get(id));
    },
    find(id) {
      const row = table.peek(id);
      if (!row || rowsIn(layers.at(-1))?.has(id)) return row;
      return table.insert(layers.length > 1 ? structuredClone(row) : row);
    },
    get(id, param) {
      const row = table.find(id);
      if (!row) throw noSuch(noun, id, param);
      return row;
    },
    insert(row) {
      stage(row.id, row);
      return row;
    },
    remove: (id) => stage(id, null),
    ids(filters = {}) {
      const [key] = keysOf(filters);
      const committed = key ? (index.get(key) ?? []) : saved.keys();
      return [...new Set([...committed, ...layers.flatMap((layer) => [...(rowsIn(layer)?.keys() ?? [])])])];
    },
    matches(row, filters) {
      const keys = rowKeys(row);
      return keysOf(filters).every((key) => keys.includes(key));
    },
    where: (filters) =>
      table
        .ids(filters)
        .flatMap((id) => table.find(id) ?? [])
        .filter((row) => table.matches(row, filters)),
    oldest: () => parse(saved.values().next().value),
    size: () => saved.size,
    changes: () =>
      [...(rowsIn(layers.at(-1)) ?? [])].flatMap(([id, after]) =>
        after && JSON.stringify(after) !== saved.get(id) ? [{ before: parse(saved.get(id)), after }] : [],
      ),
    onCommit: (listener) => void listeners.push(listener),
  };

  function save(id: string, json: string | null): void {
    const keys = rowKeys(parse(json));
    for (const key of rowKeys(parse(saved.get(id)))) {
      if (!keys.includes(key) && index.get(key)?.delete(id) && index.get(key)?.size === 0) index.delete(key);
    }
    for (const key of keys) index.set(key, (index.get(key) ?? new Set<string>()).add(id));
    if (json === null) saved.delete(id);
    else saved.set(id, json);
  }

  function notify(id: string): void {
    const row = listeners.length > 0 ? parse(saved.get(id)) : undefined;
    if (row) for (const listener of listeners) listener(row);
  }

  return { table, shelf: { saved, save, notify } };
}
