import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dataPath } from "../environment";

export type Secrets = { database: string; auth: string; stripeKey: string; webhooks: string[]; apiKey?: string };

/** Whole or not at all, and for its owner's eyes only. */
export function writeDataFile(name: string, content: object): void {
  mkdirSync(dataPath(), { recursive: true });
  writeFileSync(dataPath(`${name}.new`), `${JSON.stringify(content, null, 2)}\n`, { mode: 0o600 });
  renameSync(dataPath(`${name}.new`), dataPath(name));
}

export function saveSecrets(secrets: Secrets): Secrets {
  writeDataFile("secrets.json", secrets);
  return secrets;
}

export function loadSecrets(): Secrets {
  if (existsSync(dataPath("secrets.json"))) return JSON.parse(readFileSync(dataPath("secrets.json"), "utf8"));
  const random = (): string => randomBytes(24).toString("hex");
  return saveSecrets({ database: random(), auth: random(), webhooks: [], stripeKey: `sk_test_${random()}` });
}
