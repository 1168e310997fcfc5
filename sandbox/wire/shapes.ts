import { randomBytes } from "node:crypto";
import type Stripe from "stripe";

export const API_VERSION = "2026-11-18.endive";

/** An SDK type as it travels unexpanded: decimals are strings, and expandable fields are ids. */
export type Wire<T> = [Extract<T, string>] extends [never]
  ? WireValue<T>
  : Extract<T, string | number | null | undefined>;

type WireValue<T> = T extends Stripe.Decimal ? string : T extends object ? { [K in keyof T]: Wire<T[K]> } : T;

export type List<T> = { object: "list"; data: T[]; has_more: boolean; url: string; total_count?: number };

export type Metadata = Record<string, string>;

export function nulls<Key extends string>(...keys: Key[]): Record<Key, null> {
  return Object.fromEntries(keys.map((key) => [key, null])) as Record<Key, null>;
}

export function embeddedList<T>(all: T[], url: string, limit = 10): List<T> {
  return { object: "list", data: all.slice(0, limit), has_more: all.length > limit, total_count: all.length, url };
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

const ALPHABET = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

export function randomToken(length: number): string {
  return Array.from(randomBytes(length), (byte) => ALPHABET[byte % ALPHABET.length]).join("");
}

export function newId(prefix: string): string {
  return `${prefix}_${randomToken(24)}`;
}
