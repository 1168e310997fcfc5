import { globSync, readFileSync } from "node:fs";

/** The address of every page under a folder of `app`. */
export function pagesUnder(folder) {
  return globSync("app/**/page.tsx")
    .map((file) => file.replaceAll("\\", "/").replace(/^app|\/page.tsx$/g, ""))
    .filter((path) => path.startsWith(folder));
}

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
