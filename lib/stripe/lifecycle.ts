import { call } from "./client";

export type Cancellation = { reason: string | null };

/** Without credit for the unused time. What is already owed for it, such as pending prorations, is invoiced. */
export async function cancelNow(id: string, { reason }: Cancellation, idempotencyKey: string): Promise<void> {
  const params = { prorate: false, invoice_now: true, ...(reason && { cancellation_details: { comment: reason } }) };
  await call((api) => api.subscriptions.cancel(id, params, { idempotencyKey }));
}
