import { invalid } from "./errors";

export type Form = { [key: string]: string | Form };

const MAX_DEPTH = 10;

/** Decodes `a[b][0]=c`. Indexes stay keys, since only the schema can tell a list from metadata with numeric keys. */
export function decodeForm(encoded: string): Form {
  const form: Form = Object.create(null);
  for (const [name, value] of new URLSearchParams(encoded)) {
    const path = name.split("[").map((part) => part.replace(/\]$/, ""));
    if (path.length > MAX_DEPTH || path.includes("__proto__")) throw invalid(`Invalid parameter name: ${name}`);
    let node = form;
    for (const [depth, part] of path.entries()) {
      const key = part === "" ? String(Object.keys(node).length) : part;
      if (depth === path.length - 1) {
        node[key] = value;
        break;
      }
      const child: string | Form = node[key] ?? Object.create(null);
      if (typeof child === "string") throw invalid(`Invalid object: ${name}`, name);
      node[key] = child;
      node = child;
    }
  }
  return form;
}
