import { exportTenants } from "@/lib/admin/tenant-export";
import { viewerOf } from "@/lib/auth/session";
import { isStaff } from "@/lib/auth/staff";
import { AppError } from "@/lib/errors";
import { CSV } from "@/lib/http/csv";
import { queryOf } from "@/lib/http/page";
import { searchOf } from "@/lib/http/request";
import { download, errorResponse } from "@/lib/http/respond";

export async function GET(request: Request): Promise<Response> {
  const viewer = await viewerOf(request.headers);
  if (!viewer || !isStaff(viewer)) return errorResponse(new AppError(viewer ? "not_found" : "unauthenticated"));
  const query = await queryOf({ searchParams: Promise.resolve(searchOf(request)) });
  return download("tenants.csv", CSV, exportTenants(query));
}
