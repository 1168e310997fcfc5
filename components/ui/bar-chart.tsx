"use client";

import type { ReactNode } from "react";
import { Bar, CartesianGrid, BarChart as Chart, Legend, Tooltip, XAxis, YAxis } from "recharts";
import { useFormat } from "./use-format";

export type Column = { label: string; values: Record<string, number> };
type Props = { title: string; series: { key: string; name: string }[]; columns: Column[]; currency?: string };

const COLOURS = ["#6366f1", "#14b8a6", "#f59e0b", "#f43f5e", "#0ea5e9", "#a855f7"];
const TICK = { fill: "var(--muted)", fontSize: 12 };

/** Stacked bars. The arrow keys walk through the values. */
export function BarChart({ title, series, columns, currency }: Props): ReactNode {
  const format = useFormat();
  const show = (value: unknown): string =>
    currency ? format.money({ amount: Number(value), currency }, "short") : format.number(Number(value));
  return (
    <figure dir="ltr" aria-label={title} className="h-56">
      <Chart responsive width="100%" height="100%" data={columns} stackOffset="sign" aria-label={title}>
        <CartesianGrid vertical={false} stroke="var(--line)" />
        <XAxis dataKey="label" tick={TICK} tickLine={false} axisLine={false} minTickGap={24} />
        <YAxis width="auto" tick={TICK} tickLine={false} axisLine={false} allowDecimals={false} tickFormatter={show} />
        <Tooltip
          formatter={show}
          cursor={{ fill: "var(--subtle)" }}
          itemStyle={{ color: "var(--ink)" }}
          contentStyle={{ background: "var(--surface)", borderColor: "var(--line)", borderRadius: 8 }}
        />
        {series.length > 1 && (
          <Legend
            iconSize={8}
            itemSorter={null}
            formatter={(name) => <span className="text-muted text-xs">{name}</span>}
          />
        )}
        {series.map(({ key, name }, place) => (
          <Bar
            key={key}
            name={name}
            dataKey={(column: Column) => column.values[key] ?? 0}
            stackId="all"
            maxBarSize={40}
            fill={COLOURS[place % COLOURS.length]}
            isAnimationActive={false}
          />
        ))}
      </Chart>
    </figure>
  );
}
