import { listTenants } from "@/lib/admin/tenant-list";
import { viewerOf } from "@/lib/auth/session";
import { isStaff } from "@/lib/auth/staff";
import { AppError } from "@/lib/errors";
import { CSV, download, toCsv } from "@/lib/http/csv";
import { type Query, queryOf } from "@/lib/http/page";
import { errorResponse } from "@/lib/http/respond";
import { decimalsOf } from "@/lib/money";

async function* lines(query: Query): AsyncGenerator<Uint8Array> {
  yield Buffer.from(
    toCsv([
      [
        "tenant_id",
        "name",
        "billing_email",
        "member_id",
        "plan",
        "status",
        "seats",
        "mrr",
        "currency",
        "subscription_id",
        "created_at",
      ],
    ]),
  );
  for (let page = 1, more = true; more; page++) {
    const { rows, hasMore } = await listTenants(query, page, 5000);
    more = hasMore;
    const cells = rows.map(({ tenant, memberId, plan, subscription: own, mrr }) => [
      ...[tenant.id, tenant.name, tenant.billingEmail, memberId, plan, own?.status ?? "none", own?.seats ?? null],
      ...[
        mrr / 10 ** decimalsOf(own?.currency ?? ""),
        own?.currency ?? null,
        own?.id ?? null,
        tenant.createdAt.toISOString(),
      ],
    ]);
    yield Buffer.from(toCsv(cells, false));
  }
}

export async function GET({ headers, url }: Request): Promise<Response> {
  const viewer = await viewerOf(headers);
  if (!viewer || !isStaff(viewer)) return errorResponse(new AppError(viewer ? "not_found" : "unauthenticated"));
  const source = lines(await queryOf({ searchParams: Promise.resolve(Object.fromEntries(new URL(url).searchParams)) }));
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const { done, value } = await source.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  });
  return download("tenants.csv", CSV, body);
}
