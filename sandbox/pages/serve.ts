import { html } from "hono/html";
import { AuthenticationNeeded } from "../hosted/card-entry";
import { readBody } from "../server/body";
import type { App, Exchange } from "../server/runtime";
import { ApiError } from "../wire/errors";
import { randomToken } from "../wire/shapes";
import { type Fields, hiddenFields, layout, messagePage, type Page } from "./layout";

export type Visit = { id: string; child: string; fields: Fields };

/** A page to show, or an address to go to. */
export type Next = Page | string;

/**
 * Serves a page and the form it posts to itself. A refused post shows the page again with the reason,
 * and one that needs 3-D Secure shows that step, which posts the same fields back with the answer.
 */
export function mountPage(
  app: App,
  path: string,
  show: (visit: Visit, error?: string) => Next,
  submit?: (visit: Visit) => Next | Promise<Next>,
): void {
  function showOrExplain(c: Exchange, visit: Visit, refusal?: ApiError): Promise<Response> {
    try {
      return respond(c, show(visit, refusal?.message), refusal?.status);
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      return respond(c, messagePage("This page is not available", error.message), error.status);
    }
  }

  app.get(path, (c) => showOrExplain(c, visitOf(c, new URL(c.req.url).search)));
  if (!submit) return;
  app.post(path, async (c) => {
    const visit = visitOf(c, await readBody(c));
    try {
      return await respond(c, await submit(visit));
    } catch (error) {
      if (error instanceof AuthenticationNeeded) return respond(c, authenticationPage(visit.fields));
      if (error instanceof ApiError) return showOrExplain(c, visit, error);
      throw error;
    }
  });
}

/** Blank fields count as absent. */
function visitOf(c: Exchange, encoded: string): Visit {
  const fields = Object.fromEntries(
    [...new URLSearchParams(encoded)].map(([name, value]) => [name, value.trim() || undefined]),
  );
  return { id: c.req.param("id") ?? "", child: c.req.param("child") ?? "", fields };
}

export function authenticationOf({ authenticate }: Fields): boolean | undefined {
  return authenticate === undefined ? undefined : authenticate === "complete";
}

export function numberOf(field: string | undefined): number | undefined {
  return field === undefined ? undefined : Number(field);
}

async function respond(c: Exchange, next: Next, status = 200): Promise<Response> {
  if (typeof next === "string") return c.redirect(next, 303);
  const nonce = randomToken(22);
  const policy = `default-src 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'; connect-src 'self'; img-src data:; frame-ancestors 'none'`;
  const headers = {
    "Content-Type": "text/html; charset=utf-8",
    "Content-Security-Policy": policy,
    "Cache-Control": "no-store",
  };
  return new Response(String(await layout(next, nonce)), { status, headers });
}

function authenticationPage(fields: Fields): Page {
  return {
    title: "3-D Secure",
    body: html`<section>
      <h1>3-D Secure</h1>
      <p>Here the card's bank would ask the customer to prove who they are. Choose how that ends.</p>
      <form method="post" class="row">
        ${hiddenFields(fields)}
        <button class="primary" name="authenticate" value="complete">Complete authentication</button>
        <button name="authenticate" value="fail">Fail authentication</button>
      </form>
    </section>`,
  };
}
