import type { Interval } from "@/lib/base/interval";
import { partsOf } from "@/lib/base/interval";
import { formatMoney, type Money } from "@/lib/base/money";

export type Format = {
  money: (money: Money, style?: "full" | "short") => string;
  date: (instant: Date | string) => string;
  dateTime: (instant: Date | string) => string;
  /** A moment to act by. It names its zone, as the tenant's may not be the reader's. */
  deadline: (instant: Date | string) => string;
  /** For a date that has no time, such as 2027-03-01. */
  day: (day: string, style?: "full" | "short") => string;
  /** The two values that a message needs to name an interval. */
  every: (interval: Interval) => { interval: string; span: string };
  number: (value: number) => string;
  percent: (share: number) => string;
};

/** Pages, mail and PDFs all format through this, so that they agree on every amount and day. Only dates go by the region. */
export function formatFor(region: string, timeZone: string): Format {
  const [locale = region] = region.split("-");
  const instant = (options: Intl.DateTimeFormatOptions) => (value: Date | string) =>
    new Intl.DateTimeFormat(region, { ...options, timeZone }).format(new Date(value));
  return {
    money: (money, style) => formatMoney(money, locale, style),
    date: instant({ dateStyle: "long" }),
    dateTime: instant({ dateStyle: "medium", timeStyle: "short" }),
    deadline: instant({
      year: "numeric",
      month: "long",
      day: "numeric",
      hour: "numeric",
      minute: "2-digit",
      timeZoneName: "short",
    }),
    day: (day, style) =>
      new Date(day).toLocaleDateString(region, {
        timeZone: "UTC",
        month: "short",
        day: "numeric",
        ...(style !== "short" && { year: "numeric" }),
      }),
    every: (interval) => {
      const { unit, count } = partsOf(interval);
      return { interval, span: count.toLocaleString(locale, { style: "unit", unit, unitDisplay: "long" }) };
    },
    number: (value) => value.toLocaleString(locale),
    percent: (share) => share.toLocaleString(locale, { style: "percent", maximumFractionDigits: 2 }),
  };
}
