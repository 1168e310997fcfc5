import { extractText } from "unpdf";

export async function textOf(pdf) {
  return (await extractText(new Uint8Array(pdf), { mergePages: true })).text.replace(/\s+/g, " ");
}
