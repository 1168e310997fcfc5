const counts = new Map();

export function count(name, by = 1) {
  counts.set(name, (counts.get(name) ?? 0) + by);
}

/** One line for each group, where a name is `group: detail`. */
export function summary() {
  const rows = [...counts].sort(([a], [b]) => a.localeCompare(b)).map(([name, times]) => [...name.split(": "), times]);
  return [...Map.groupBy(rows, ([group]) => group)]
    .map(([group, parts]) => `${group.padEnd(22)}${parts.map(([, detail, times]) => `${detail} ${times}`).join(", ")}`)
    .join("\n");
}
