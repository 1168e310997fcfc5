import { stringify } from "csv-stringify/sync";

export type Cell = string | number | null;

/** With a byte-order mark, for Excel. Text that a spreadsheet would run as a formula is marked as text. */
export function toCsv(rows: Cell[][], bom = true): string {
  const asText = (cell: Cell): Cell =>
    typeof cell === "string" && /^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return stringify(
    rows.map((row) => row.map(asText)),
    { bom, record_delimiter: "windows", quoted_match: /[\r\n;]/ },
  );
}

export function download(name: string, type: string, body: BodyInit): Response {
  const disposition = `attachment; filename="${name.replace(/[^\w.-]/g, "_")}"`;
  return new Response(body, {
    headers: { "content-type": type, "content-disposition": disposition, "cache-control": "no-store" },
  });
}

export const CSV = "text/csv; charset=utf-8";
