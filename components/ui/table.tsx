import type { ReactNode } from "react";
import { Empty } from "./empty";

/** `wide` columns are left out on a phone. */
export type TableColumn<Row> = { head: ReactNode; cell: (row: Row) => ReactNode; end?: boolean; wide?: boolean };
type Props<Row> = {
  label: string;
  columns: TableColumn<Row>[];
  rows: Row[];
  keyOf: (row: Row, place: number) => string | number;
  empty: string;
};

function cellStyle({ end, wide }: { end?: boolean; wide?: boolean }): string {
  return `px-2 py-2.5 align-baseline first:ps-0 last:pe-0 ${end ? "whitespace-nowrap text-end tabular-nums" : "text-start"} ${wide ? "max-sm:hidden" : ""}`;
}

export function Table<Row>({ label, columns, rows, keyOf, empty }: Props<Row>): ReactNode {
  if (rows.length === 0) return <Empty>{empty}</Empty>;
  const placed = columns.map((column, place) => ({ ...column, place }));
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a table that scrolls must be reachable by keyboard
    <div tabIndex={0} className="relative overflow-x-auto">
      <table aria-label={label} className="w-full">
        <thead className="text-muted text-xs">
          <tr>
            {placed.map((column) => (
              <th key={column.place} scope="col" className={`font-medium ${cellStyle(column)}`}>
                {column.head}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, place) => (
            <tr key={keyOf(row, place)} className="border-line border-t">
              {placed.map((column) => (
                <td key={column.place} className={cellStyle(column)}>
                  {column.cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
