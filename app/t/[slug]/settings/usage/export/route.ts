import { requireFeature } from "@/lib/access/require-feature";
import { dayRange } from "@/lib/api/usage";
import { catalog } from "@/lib/catalog";
import { CSV, toCsv } from "@/lib/http/csv";
import { downloadRoute } from "@/lib/http/download-route";
import { searchOf } from "@/lib/http/request";
import { download } from "@/lib/http/respond";
import { timeZoneOf } from "@/lib/i18n/presentation";
import { parseInput } from "@/lib/input";
import { resolveRange } from "@/lib/usage/day-range";
import { usageByDay } from "@/lib/usage/history";

export const GET = downloadRoute("view", async (member, request) => {
  const { gates, meters } = catalog();
  if (gates.usage_report) await requireFeature(member.account, gates.usage_report);
  const range = await resolveRange(parseInput(dayRange, searchOf(request)), timeZoneOf(member.tenant));
  const rows = (await usageByDay(member, range)).map(({ day, meter, quantity }) => [
    day,
    meter,
    meters.get(meter)?.name ?? meter,
    quantity,
  ]);
  return download(`usage-${range.from}-${range.to}.csv`, CSV, toCsv([["day", "meter", "name", "quantity"], ...rows]));
});
