import { expect, test } from "vitest";
import { parseAddresses } from "@/lib/tenants/addresses";

test.each([
  " A@Example.com , b@example.com;",
  "a@example.com\r\nb@example.com\r\n",
  "a@example.com\tb@example.com",
  'First Person <a@example.com>; "Person, Second" <B@example.com>',
  "First <a@example.com> Second <b@example.com>",
  "mailto:a@example.com 'b@example.com'",
])("the pasted list %j gives both addresses", (text) => {
  expect(parseAddresses(text)).toEqual(["a@example.com", "b@example.com"]);
});

test("what is no address is named, never dropped", () => {
  expect(() => parseAddresses("a@example.com, b@example")).toThrow("“b@example” is not an email address.");
  expect(() => parseAddresses(" ")).toThrow("Enter from 1 to 50");
});
