import {
  appendFileSync,
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
} from "node:fs";
import { join } from "node:path";

/** A row's table, id and JSON; null removes it. */
export type Write = [table: string, id: string, json: string | null];

export type Journal = { append(writes: Write[]): void; close(): void };

const MIN_BYTES_BEFORE_COMPACTING = 32 * 1024 * 1024;

/**
 * One line a transaction, written before the reply is sent, so a killed process loses nothing it answered.
 * The file is rewritten from the live rows at start, and again whenever it has tripled.
 */
export function openJournal(directory: string, replay: (write: Write) => void, live: () => Iterable<Write>): Journal {
  mkdirSync(directory, { recursive: true });
  const path = join(directory, "journal.jsonl");
  if (existsSync(path)) readJournal(path, replay);

  let size = 0;
  let compactAt = 0;
  let file = compact();

  function write(target: number, writes: Write[]): void {
    const entries = writes.map(([table, id, json]) => `["${table}",${JSON.stringify(id)},${json}]`);
    const line = `[${entries.join(",")}]\n`;
    appendFileSync(target, line);
    size += line.length;
  }

  function compact(): number {
    const next = openSync(`${path}.next`, "w", 0o600);
    size = 0;
    for (const row of live()) write(next, [row]);
    fsyncSync(next);
    closeSync(next);
    renameSync(`${path}.next`, path);
    compactAt = Math.max(size * 3, MIN_BYTES_BEFORE_COMPACTING);
    return openSync(path, "a");
  }

  return {
    append(writes: Write[]): void {
      if (size > compactAt) {
        const previous = file;
        file = compact();
        closeSync(previous);
      }
      write(file, writes);
    },
    close: (): void => closeSync(file),
  };
}

/** A last line without its newline was cut short by a crash, and is dropped. */
function readJournal(path: string, replay: (write: Write) => void): void {
  const bytes = readFileSync(path);
  for (let start = 0, end = bytes.indexOf(10); end >= 0; start = end + 1, end = bytes.indexOf(10, start)) {
    for (const [table, id, row] of parseLine(path, bytes.toString("utf8", start, end))) {
      replay([table, id, row === null ? null : JSON.stringify(row)]);
    }
  }
}

function parseLine(path: string, line: string): [string, string, object | null][] {
  try {
    return JSON.parse(line);
  } catch (cause) {
    throw new Error(`${path} is damaged. Delete it to start the sandbox afresh.`, { cause });
  }
}
