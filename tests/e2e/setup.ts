import { ensureBuilt } from "@/cli/build";

/** Once, before the workers start, which would otherwise each build. */
export default function buildApp() {
  return ensureBuilt(() => {});
}
