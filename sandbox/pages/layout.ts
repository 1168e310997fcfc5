import { html, raw } from "hono/html";
import { TEST_CARDS } from "../payments/test-cards";
import { STYLES } from "./styles";

export type Markup = ReturnType<typeof html>;
export type Page = { title: string; body: Markup; wide?: boolean; script?: string };
export type Fields = Record<string, string | undefined>;

export function layout({ title, body, wide, script }: Page, nonce: string): Markup {
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <link rel="icon" href="data:,">
        <title>${title} · Sandbox</title>
        <style nonce="${nonce}">${raw(STYLES)}</style>
      </head>
      <body>
        <header><strong>Sandbox</strong> · This is not Stripe, and no money moves. Never enter a real card.</header>
        <main class="${wide ? "wide" : ""}">${body}</main>
        ${script && html`<script nonce="${nonce}">${raw(script)}</script>`}
      </body>
    </html>`;
}

export function alert(message: string | undefined): Markup {
  return message ? html`<p role="alert">${message}</p>` : html``;
}

export function input(
  label: string,
  name: string,
  value: string | number | null = "",
  attributes: Markup = html``,
): Markup {
  return html`<div class="field">
    <label for="${name}">${label}</label>
    <input id="${name}" name="${name}" value="${value}" autocomplete="off" ${attributes}>
  </div>`;
}

export function select(label: string, name: string, options: [value: string, text: string][], chosen?: string): Markup {
  return html`<div class="field">
    <label for="${name}">${label}</label>
    <select id="${name}" name="${name}">
      ${options.map(([value, text]) => html`<option value="${value}" ${value === chosen && "selected"}>${text}</option>`)}
    </select>
  </div>`;
}

export function hiddenFields(fields: Fields): Markup[] {
  return Object.entries(fields).flatMap(([name, value]) =>
    value === undefined ? [] : html`<input type="hidden" name="${name}" value="${value}">`,
  );
}

export function cardInput(value?: string): Markup {
  return input("Card number", "card", value, html`inputmode="numeric" placeholder="1234 1234 1234 1234"`);
}

export function testCardList(): Markup {
  const rows = TEST_CARDS.map(
    ({ number, result }) =>
      html`<tr><td><code>${number.replace(/(\d{4})(?=\d)/g, "$1 ")}</code></td><td class="soft">${result}</td></tr>`,
  );
  return html`<section><h2>Test cards</h2><table>${rows}</table></section>`;
}

export function messagePage(title: string, message: string, link: Markup = html``): Page {
  return { title, body: html`<section><h1>${title}</h1><p>${message}</p>${link}</section>` };
}
