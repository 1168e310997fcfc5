import { isForDeletedTenant, isTimeout } from "@/db/pools";
import { AppError, busy, isAppError } from "@/lib/base/errors";
import { logError } from "@/lib/base/log";

/** An answer as plain values. Our own server writes it as it is: making a `Response` costs more than a check does. */
export type Reply = { status: number; headers: Record<string, string>; body: string | Uint8Array<ArrayBuffer> };
type Answer = (request: Request, params: unknown) => Promise<Reply>;
export type RouteHandler = ((request: Request, context?: { params: Promise<unknown> }) => Promise<Response>) & {
  answer: Answer;
};

function toResponse({ body, ...init }: Reply): Response {
  return new Response(body, init);
}

/** What a route file exports: Next calls it, and our own server calls its `answer`. */
export function handlerOf(answer: Answer): RouteHandler {
  const handle = async (request: Request, context?: { params: Promise<unknown> }): Promise<Response> =>
    toResponse(await answer(request, await context?.params));
  return Object.assign(handle, { answer });
}

export function jsonReply(body: unknown, status = 200, headers: Record<string, string> = {}): Reply {
  return {
    status,
    headers: { "content-type": "application/json", "cache-control": "no-store", ...headers },
    body: JSON.stringify(body),
  };
}

export function json(body: unknown, status = 200): Response {
  return toResponse(jsonReply(body, status));
}

/** A fault of our own is logged, and the caller learns nothing of its insides. */
export function toAppError(error: unknown): AppError {
  if (isAppError(error)) return error;
  if (isForDeletedTenant(error)) return new AppError("tenant_not_found");
  logError("A request failed.", error);
  return isTimeout(error) ? busy() : new AppError("internal_error");
}

export function errorReply(error: unknown, headers: Record<string, string> = {}): Reply {
  const refusal = toAppError(error);
  const challenge: Record<string, string> = refusal.status === 401 ? { "www-authenticate": "Bearer" } : {};
  const wait = refusal.details?.retry_after;
  return jsonReply({ error: refusal.toBody() }, refusal.status, {
    ...challenge,
    ...(typeof wait === "number" && { "retry-after": String(wait) }),
    ...headers,
  });
}

export function errorResponse(error: unknown): Response {
  return toResponse(errorReply(error));
}

export function fileHeaders(name: string, type: string): Record<string, string> {
  const disposition = `attachment; filename="${name.replace(/[^\w.-]/g, "_")}"`;
  return { "content-type": type, "content-disposition": disposition, "cache-control": "no-store" };
}

export function download(name: string, type: string, body: BodyInit): Response {
  return new Response(body, { headers: fileHeaders(name, type) });
}
