import { resolve } from "node:path";
import { defineConfig } from "vitest/config";
import base from "../../vitest.config.ts";
import { mutate } from "./mutations.ts";

const mutation = process.env.SIMULATION_MUTATION;

export default defineConfig({
  ...base,
  root: resolve(import.meta.dirname, "../.."),
  plugins: mutation ? [mutate(mutation)] : [],
  test: {
    ...base.test,
    projects: undefined,
    include: ["tests/simulation/simulation.test.ts"],
    globalSetup: ["tests/support/postgres.ts"],
    reporters: ["verbose"],
    bail: mutation ? 1 : 0,
    // A cached mutant would outlive its run.
    fsModuleCache: !mutation,
  },
});
