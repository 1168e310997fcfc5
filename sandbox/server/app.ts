import { Hono } from "hono";
import { mountCheckoutPage } from "../pages/checkout";
import { mountControlPage } from "../pages/control";
import { mountInvoicePage } from "../pages/invoice";
import { mountPortalPages } from "../pages/portal";
import { ApiError } from "../wire/errors";
import { mountApi, toResponse } from "./api";
import { mountControls } from "./controls";
import { errorReply } from "./replies";
import type { App, Exchange, Runtime } from "./runtime";

/** The controls and pages need no key, so a page on another site must not be able to post to them. */
function isCrossSite(c: Exchange): boolean {
  const site = c.req.header("Sec-Fetch-Site");
  const origin = c.req.header("Origin");
  if (site) return site !== "same-origin" && site !== "none";
  return origin !== undefined && URL.parse(origin)?.host !== c.req.header("Host");
}

export function createApp(runtime: Runtime): App {
  const app: App = new Hono();
  app.use(async (c, next) => {
    if (c.req.method !== "GET" && isCrossSite(c))
      throw new ApiError(403, {
        type: "invalid_request_error",
        message: "The sandbox refuses posts from other sites.",
      });
    await next();
  });
  app.onError((error) => toResponse(errorReply(error)));
  app.get("/", (c) => c.redirect("/_sandbox"));
  for (const mount of [
    mountApi,
    mountControls,
    mountControlPage,
    mountCheckoutPage,
    mountInvoicePage,
    mountPortalPages,
  ])
    mount(app, runtime);
  return app;
}
