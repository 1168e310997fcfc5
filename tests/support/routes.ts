import { once } from "node:events";
import { serve } from "@hono/node-server";

const modules = import.meta.glob("../../app/api/**/route.ts");

export const routes = Object.entries(modules)
  .map(([file, load]) => ({ path: file.replace("../../app", "").replace("/route.ts", ""), load }))
  .filter(({ path }) => !path.includes("[..."))
  .map((route) => ({ ...route, pattern: new RegExp(`^${route.path.replace(/\[(\w+)\]/g, "(?<$1>[^/]+)")}$`) }))
  .sort((a, b) => a.path.split("[").length - b.path.split("[").length);

async function dispatch(request) {
  const { pathname } = new URL(request.url);
  const route = routes.find(({ pattern }) => pattern.test(pathname));
  const handler = (await route?.load())?.[request.method];
  if (!handler) return Response.json({}, { status: 404 });
  const found = Object.entries(route.pattern.exec(pathname).groups ?? {});
  const params = Object.fromEntries(found.map(([name, value]) => [name, decodeURIComponent(value)]));
  return handler(request, { params: Promise.resolve(params) });
}

/** Serves the app's own route handlers over HTTP, without waiting for a Next build. */
export async function serveRoutes() {
  const server = serve({ fetch: dispatch, port: 0, hostname: "127.0.0.1", overrideGlobalObjects: false });
  await once(server, "listening");
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    stop: () => {
      server.closeAllConnections();
      server.close();
    },
  };
}
