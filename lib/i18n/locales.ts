export const LOCALES = ["en", "de", "fr", "ja", "ar"] as const;
export type Locale = (typeof LOCALES)[number];

/** Each in its own language, so that a reader can find theirs. */
export const LOCALE_NAMES: Record<Locale, string> = {
  en: "English",
  de: "Deutsch",
  fr: "Français",
  ja: "日本語",
  ar: "العربية",
};

export function isTimeZone(name: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat("en", { timeZone: name }));
  } catch {
    return false;
  }
}
