import { globSync, readFileSync } from "node:fs";

function addressesOf(name, folder) {
  return globSync(`app/**/${name}`)
    .map((file) => file.replaceAll("\\", "/").slice("app".length, -name.length - 1))
    .filter((path) => path.startsWith(folder));
}

/** The address of every page, or every route, under a folder of `app`. */
export const pagesUnder = (folder) => addressesOf("page.tsx", folder);
export const routesUnder = (folder) => addressesOf("route.ts", folder);

/** Every Server Action of the build whose file is under a folder of `app`. */
export function actionsUnder(folder) {
  const { node } = JSON.parse(readFileSync(".next/server/server-reference-manifest.json", "utf8"));
  return Object.entries(node)
    .map(([id, { filename, exportedName, workers }]) => ({
      id,
      name: exportedName,
      file: filename,
      page: Object.keys(workers)[0].replace(/^app|\/page$/g, ""),
    }))
    .filter(({ file }) => file.startsWith(`app${folder}`));
}

/** Calls a Server Action as a page would, and gives the code of its refusal. */
export async function callAction(request, url, { id }, args) {
  const response = await request.post(url, {
    headers: { "next-action": id, "content-type": "text/plain;charset=UTF-8", accept: "text/x-component" },
    data: JSON.stringify(args),
    maxRedirects: 0,
  });
  const text = await response.text();
  return (
    /"ok":false,"error":\{"code":"(\w+)"/.exec(text)?.[1] ??
    (text.includes('"ok":true') ? "allowed" : `HTTP ${response.status()}`)
  );
}
