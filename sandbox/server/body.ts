import { ApiError, invalid } from "../wire/errors";
import { isRecord } from "../wire/shapes";
import type { Exchange } from "./runtime";

const MAX_BODY_BYTES = 1024 * 1024;

/** An oversized body is read to its end and dropped, so that the sender gets to see the refusal. */
export async function readBody(c: Exchange): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of c.env.incoming) {
      size += chunk.length;
      if (size <= MAX_BODY_BYTES) chunks.push(chunk);
    }
  } catch {
    throw invalid("The request was cut short.");
  }
  if (size > MAX_BODY_BYTES)
    throw new ApiError(413, { type: "invalid_request_error", message: "The request body is larger than 1 MB." });
  return Buffer.concat(chunks).toString();
}

export function decodeJson(body: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(body || "{}");
    if (isRecord(value)) return value;
  } catch {
    throw invalid("The body is not valid JSON.");
  }
  throw invalid("The body must be a JSON object.");
}
