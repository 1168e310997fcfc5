export type Draw = [lot: string, credits: number];

/** `revoked` is the part whose money has gone back. */
export type Lot = {
  id: string;
  kind: "gift" | "purchase";
  credits: number;
  spent: number;
  revoked: number;
  createdAt: Date;
  expiresAt: Date | null;
};

/** How a quantity is paid for, in units. `short` is what nothing covers. */
export type Split = { allowance: number; credited: number; draws: Draw[]; billed: number; short: number };

export type Hold = {
  id: string;
  tenantId: string;
  accountId: string;
  meter: string;
  quantity: number;
  /** `rate` is credits for a unit, and `price` millionths of the smallest coin for a billed one. */
  reserved: Omit<Split, "short"> & { rate: number | null; price: number };
  createdAt: Date;
  expiresAt: Date;
  settled: number | null;
  settledAt: Date | null;
};
export type OpenHold = Pick<Hold, "id" | "meter" | "quantity" | "reserved" | "createdAt">;

/** `cap` is the account's own, in the smallest coin. `spent` is in millionths of that. */
export type Spending = { cap: number | null; windowStart: Date; spent: number };

/** What a use drew on beyond a plain allowance. Whatever would be zero is left out. */
export type Payment = Partial<Pick<Split, "credited" | "draws" | "short">> & {
  rate?: number;
  price?: number;
  /** Units that its hold had taken from an earlier window's allowance. They are no part of this window's count. */
  carried?: number;
  /** Units that were billed only because holds had the allowance. Like credited ones, they take none of it. */
  displaced?: number;
  /** The worth of overage that its hold had reserved, and that a lower cap or an ended plan then left unbilled. */
  forgone?: number;
  /** Where the meter's count of every use began, in milliseconds, if a free use's own window began elsewhere. */
  countedFrom?: number;
  /** The meter's two figures of these names, after the use. */
  creditedAfter?: number;
  reservedAfter?: number;
};
