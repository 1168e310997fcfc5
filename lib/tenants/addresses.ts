import { AppError } from "../errors";
import { emailAddress } from "../input";

const MAX_ADDRESSES = 50;

/** Reads addresses as people paste them: in any case, parted by commas, semicolons, lines or spaces, or as `Name <address>`. */
export function parseAddresses(text: string): string[] {
  const words = text
    .replace(/"[^"@]*"\s*(?=<)/g, "")
    .split(/[,;\n]/)
    .flatMap((entry) => entry.replace(/(^|(?<=>))[^<>@]*<([^<>]*)>/g, " $2 ").split(/\s+/))
    .map((word) => word.replace(/^["']|["']$/g, "").replace(/^mailto:/i, ""))
    .filter(Boolean);
  const addresses = words.map((word) => {
    const address = emailAddress.safeParse(word).data;
    if (!address) throw new AppError("invalid_address", { field: "emails", address: word.slice(0, 80) });
    return address;
  });
  if (addresses.length === 0 || addresses.length > MAX_ADDRESSES)
    throw new AppError("address_count", { field: "emails", max: MAX_ADDRESSES });
  return addresses;
}
