import { call } from "./client";

export async function pingStripe(): Promise<void> {
  await call((api) => api.prices.list({ limit: 1 }, { timeout: 5000, maxNetworkRetries: 0 }));
}
