export type TenantPage =
  | "/settings/billing"
  | "/settings/members"
  | "/billing/upgrade"
  | "/billing/success"
  | "/billing/return"
  | "/playground";

export function tenantPath(slug: string, page: TenantPage, query: Record<string, string> = {}): string {
  const search = new URLSearchParams(query).toString();
  return `/t/${slug}${page}${search && `?${search}`}`;
}

/** A place to go after signing in. Anything that could leave this site becomes the home page. */
export function localPath(path: unknown): string {
  return typeof path === "string" && /^\/(?![/\\])[!-~]*$/.test(path) && !path.includes("\\") ? path : "/";
}
