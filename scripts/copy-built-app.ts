import { cpSync, globSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import manifest from "@/package.json";

const NOT_SERVED = /^(cache|dev|build|diagnostics|node_modules|types|trace.*|tollgate-source)$|\.map$|\.nft\.json$/;

/** Turbopack reaches each external package through a link, such as `pino-28069d5257187539`. npm packs no links. */
function externalsByLink(build: string): Map<string, string> {
  const links = globSync(["[!@]*", "@*/*"], { cwd: join(build, "node_modules") });
  return new Map(
    links.map((path) => {
      const link = path.replaceAll(sep, "/");
      const name = link.replace(/-[0-9a-f]{16}$/, "");
      if (!(name in manifest.dependencies)) throw new Error(`The built app loads ${name}. Add it to dependencies.`);
      return [link, name];
    }),
  );
}

/** Copies what Next needs to serve a build, in a form that works wherever it is installed. */
export function copyBuiltApp(build: string, copy: string): void {
  cpSync(build, copy, { recursive: true, filter: (path) => !NOT_SERVED.test(relative(build, path)) });

  const externals = externalsByLink(build);
  const edit = (pattern: string, change: (text: string) => string): void => {
    for (const entry of globSync(pattern, { cwd: copy, withFileTypes: true }).filter((found) => found.isFile())) {
      const path = join(entry.parentPath, entry.name);
      writeFileSync(path, change(readFileSync(path, "utf8")));
    }
  };
  edit("server/**/*.js", (code) => externals.entries().reduce((text, pair) => text.replaceAll(...pair), code));
  // These name the folder that the app was built in.
  edit("required-server-files.*", (text) => text.replaceAll(JSON.stringify(process.cwd()).slice(0, -1), '".'));
}
