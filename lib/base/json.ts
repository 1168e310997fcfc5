import { AppError } from "./errors";

const utf8 = new TextDecoder("utf-8", { fatal: true });

export function decodeText(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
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
