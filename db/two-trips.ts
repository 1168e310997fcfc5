import type postgres from "postgres";
import { LIMIT, SET_LOCALLY } from "./client";
import { untilUnlocked } from "./locks";
import { pool } from "./pools";
import { type Statement, scopeOf, scopes, type Transaction } from "./scope";

/**
 * `finish` makes the transaction's last statements, and the commit follows at once. So it may not be `async`: it must
 * make them all, or throw, before it returns.
 */
export type Prepared<T> = { result: T; finish: () => Promise<unknown> };

async function attempt<T>(connection: postgres.ReservedSql, work: () => Promise<Prepared<T>>): Promise<T> {
  const committed: (() => void)[] = [];
  const transaction: Transaction = { client: connection, pool: "gate", tenantId: null, locks: new Set(), committed };
  const scope = scopeOf(transaction, null);
  const statement = (text: string, parameters: string[] = []): Statement =>
    connection.unsafe(text, parameters, { prepare: true });

  /** If one statement of a trip fails, Postgres runs none of those after it. */
  function trip<R>(before: Statement[], make: () => Promise<R>, after: Statement[]): Promise<R> {
    transaction.gathered = before;
    const made = scopes.run(scope, make);
    transaction.gathered = undefined;
    const sent = connection.batch([...before, ...after]);
    // On a closed connection the driver refuses the batch, and never settles its statements.
    made.catch(() => undefined);
    return sent.then(() => made);
  }

  try {
    const { result, finish } = await trip([statement("begin"), statement(SET_LOCALLY, LIMIT.gate)], work, []);
    const commit = statement("commit");
    await trip([], finish, [commit]);
    if ((await commit).command !== "COMMIT") throw new Error("Postgres rolled the transaction back.");
    for (const tell of committed) tell();
    return result;
  } catch (error) {
    await statement("rollback").catch(() => undefined);
    throw error;
  } finally {
    connection.release();
  }
}

/**
 * A transaction on the gate's pool that needs only two round trips. `begin` travels with the statements that the work
 * makes before it first awaits, and `commit` with those of `finish`. Any others in between are sent as usual.
 */
export function inTwoTrips<T>(work: () => Promise<Prepared<T>>): Promise<T> {
  return untilUnlocked(async () => attempt(await pool("gate").reserve(), work));
}
