import { AsyncLocalStorage } from "node:async_hooks";
import { begin, openOn } from "@/db/client";
import { stripeWidth } from "@/db/pools";
import { AppError, busy } from "@/lib/base/errors";
import { inLine } from "@/lib/base/lines";
import type { Actor, Wait } from "@/lib/base/operation";
import { runningOperation } from "@/lib/base/operation";
import { singleton } from "@/lib/base/singleton";
import { limitRate } from "@/lib/stores/installation/rate-limit";
import { isDown, isSilent } from "./pulse";

/** How many people may wait for room, in each process. */
const WAITING_ROOM = 64;

const holding = singleton("stripe-capacity", () => new AsyncLocalStorage<true>());

export function unavailable(): AppError {
  return new AppError("stripe_unavailable", { stripe_status: null, replayed: false });
}

/** For work that has much to look up before its first call: retries while Stripe is down then cost the database nothing. */
export async function refuseWhileDown(): Promise<void> {
  if (runningOperation()?.wait && (await isDown())) throw unavailable();
}

async function check(wait: Wait, { type, id }: Actor): Promise<void> {
  await limitRate("billing_calls", wait.tenantId ?? `${type}:${id}`);
  if (await isDown()) throw unavailable();
}

/**
 * Every way to Stripe passes here. A person's request is counted against a limit, once, and is refused at once while
 * Stripe is down. A page or an action that names no actor would escape both, so it may not call Stripe at all.
 */
export async function admitToStripe(): Promise<void> {
  if (openOn() === "gate") throw new Error("Stripe cannot be called in a transaction on the gate's pool.");
  const operation = runningOperation();
  if (!operation && process.env.NEXT_RUNTIME) throw new Error("An entry point that calls Stripe must name its actor.");
  if (!operation?.wait) return;
  const { wait, actor } = operation;
  wait.admitted ??= check(wait, actor);
  await wait.admitted;
}

/** People and jobs each have room of their own, and one tenant gets half of it at most. People wait only while Stripe answers. */
export async function withStripeCapacity<T>(work: () => Promise<T>): Promise<T> {
  await admitToStripe();
  if (holding.getStore()) return work();
  const wait = runningOperation()?.wait;
  const refusal =
    (room: number) =>
    (ahead: number): Error | null => {
      if (!wait) return null;
      if (isSilent()) return unavailable();
      return ahead >= room || Date.now() >= wait.until ? busy() : null;
    };
  const turn = { name: wait ? "stripe:people" : "stripe:jobs", width: stripeWidth(), refusal: refusal(WAITING_ROOM) };
  const inTurn = (): Promise<T> => inLine(turn, () => holding.run(true, work));
  if (!wait?.tenantId) return inTurn();
  const share = { name: `stripe:tenant:${wait.tenantId}`, width: Math.ceil(turn.width / 2) };
  return inLine({ ...share, refusal: refusal(WAITING_ROOM / 2) }, inTurn);
}

/** A transaction that may call Stripe. It joins the open one if there is one. */
export function stripeTransaction<T>(work: () => Promise<T>): Promise<T> {
  return withStripeCapacity(() => (openOn() ? work() : begin("stripe", work)));
}

/** Runs the work in such a transaction, and rolls it back. */
export async function rolledBack<T>(work: () => Promise<T>): Promise<T> {
  const undo: { result?: T } = {};
  await stripeTransaction(async () => {
    undo.result = await work();
    throw undo;
  }).catch((error: unknown) => {
    if (error !== undo) throw error;
  });
  return undo.result as T;
}
