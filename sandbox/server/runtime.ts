import type { HttpBindings } from "@hono/node-server";
import type { Context, Hono } from "hono";
import type { Courier } from "../events/courier";
import { transact } from "../events/transact";
import type { World } from "../state/world";
import type { Clock } from "../time/clock";

export type Fault = {
  method?: string;
  path?: RegExp;
  /** `lose_reply` does the work and then cuts the connection. The others do no work. */
  kind: "rate_limit" | "server_error" | "lose_reply" | "disconnect" | "hang";
  times?: number;
};

export type LoggedRequest = { method: string; path: string; idempotencyKey: string | null; status: number };

export type Runtime = {
  world: World;
  clock: Clock;
  courier: Courier;
  network: { faults: Fault[]; latencyMs: number; requests: LoggedRequest[] };
};

export type App = Hono<{ Bindings: HttpBindings }>;
export type Exchange = Context<{ Bindings: HttpBindings }>;

/** Runs one request's work at the present sandbox time. It is synchronous, so requests never interleave. */
export function perform<Result>(
  { world, clock }: Runtime,
  work: (world: World) => Result,
  request: World["request"] = null,
): Result {
  clock.catchUp();
  const result = transact(world, () => work(world), request);
  clock.catchUp();
  return result;
}
