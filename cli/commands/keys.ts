import { z } from "zod";
import { createApiKey, SCOPES } from "@/lib/auth/api-keys";
import { line, parseInput } from "@/lib/input";
import { withInstallation } from "../database";

const input = z.object({
  name: line(100),
  scopes: z.array(z.enum(["*", ...SCOPES], `must be * or one of ${SCOPES.join(", ")}`)),
});

export function createKey(name: string, options: { scopes: string }): Promise<void> {
  const given = parseInput(input, { name, scopes: options.scopes.split(/[\s,]+/) });
  return withInstallation(async () => {
    const { key } = await createApiKey(given.name, given.scopes);
    console.error("Keep this key now. Only its hash is stored.");
    console.log(key);
  });
}
