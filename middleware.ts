import { type NextRequest, NextResponse } from "next/server";

/** Routes only. Every page, action and route authorises itself. */
export function middleware(request: NextRequest): NextResponse {
  const headers = new Headers(request.headers);
  headers.set("x-tollgate-path", `${request.nextUrl.pathname}${request.nextUrl.search}`);
  return NextResponse.next({ request: { headers } });
}

// The API is left out: middleware would buffer each body before its route could refuse it.
export const config = { matcher: "/((?!api/|_next/|icon.svg).*)" };
