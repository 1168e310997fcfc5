import { pool } from "./pools";
import { scopes } from "./scope";

const TEXT = 25;

function sendNow<Row>(text: string, parameters: string[], prepare: boolean): Promise<Row[]> {
  const gate = pool("gate");
  // Without their types, the driver would first spend a round trip to ask for them.
  const typed = parameters.map((value) => gate.typed(value, TEXT));
  const client = scopes.getStore()?.client;
  return client?.unsafe<Row[]>(text, typed, { prepare }) ?? gate.unsafe<Row[]>(text, typed, { prepare }).execute();
}

/** For the few statements that are run so often that planning them would show. Each is sent as it is called. */
export function prepared<Row>(text: string, ...parameters: string[]): Promise<Row[]> {
  return sendNow(text, parameters, true);
}

/** As `prepared`, for a table that grows fast. A plan kept from when it was empty would go on reading all of it. */
export function replanned<Row>(text: string, ...parameters: string[]): Promise<Row[]> {
  return sendNow(text, parameters, false);
}

/** In a transaction, for a lookup in such a table that is run so often that planning it costs more than it does. */
export async function byIndex<Row>(text: string, ...parameters: string[]): Promise<Row[]> {
  const [, rows] = await Promise.all([
    prepared("set local enable_seqscan = off"),
    prepared<Row>(text, ...parameters),
    prepared("set local enable_seqscan to default"),
  ]);
  return rows;
}
