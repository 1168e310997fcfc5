import { AppError } from "../errors";

export const KB = 1024;
export const MB = 1024 * KB;

/** Stops reading at the limit, whatever length the request declares. */
export async function readBytes(request: Request, limit: number): Promise<Uint8Array> {
  const tooLarge = (): AppError => new AppError("body_too_large", { limit_bytes: limit });
  if (Number(request.headers.get("content-length")) > limit) throw tooLarge();
  const reader = request.body?.getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (let next = await reader?.read(); next && !next.done; next = await reader?.read()) {
    size += next.value.length;
    if (size > limit) throw tooLarge();
    chunks.push(next.value);
  }
  return Buffer.concat(chunks);
}

export function decodeText(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw new AppError("invalid_json", { field: "body", problem: "it is not UTF-8" });
  }
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = error instanceof Error ? /position (\d+)/.exec(error.message)?.[1] : undefined;
    const problem = position ? `it breaks at character ${position}` : "it is malformed or cut short";
    throw new AppError("invalid_json", { field: "body", problem });
  }
}

/** An empty body counts as an empty object. */
export async function readJson(request: Request, limit: number): Promise<unknown> {
  const text = decodeText(await readBytes(request, limit));
  return text.trim() === "" ? {} : parseJson(text);
}
