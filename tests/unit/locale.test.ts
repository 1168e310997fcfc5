import { expect, test } from "vitest";
import { formatFor } from "@/lib/base/i18n/format";
import { localeOf } from "@/lib/base/i18n/presentation";

test.each([
  ["ja", "de", "fr", "ja"],
  ["", "de", "fr", "de"],
  ["", null, "nl, fr-CA;q=0.8, de;q=0.5", "fr"],
  ["", null, "de;q=0, ar;q=0.1", "ar"],
  ["klingon", "%%", ";;q=x,,", "en"],
])("the choice %j, the tenant's %j and the browser's %j give %s", (chosen, locale, browser, expected) => {
  const headers = new Headers({ cookie: `a=b; tollgate_locale=${chosen}`, "accept-language": browser });
  expect(localeOf(headers, { id: "t", locale, timeZone: "UTC" })).toBe(expected);
});

test("a deadline names its time zone", () => {
  expect(formatFor("en", "America/New_York").deadline("2027-01-01T04:56:00Z")).toMatch(
    /December 31, 2026.*11:56.PM EST/,
  );
});
