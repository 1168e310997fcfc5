import { memoryOf, violationsIn } from "./model";
import { accessBounds } from "./model/access";
import { explainInvoices } from "./model/charges";
import { observe } from "./observe";
import { count } from "./tally";

/** Holds each tenant against the model. It keeps its first violations, with its log up to then. */
export async function check(run, tenants) {
  if (tenants.length === 0) return;
  for (const seen of await observe(
    run,
    tenants.filter((tenant) => !tenant.violations),
  )) {
    const { tenant } = seen;
    const violations = violationsIn(seen);
    if (violations.length > 0) Object.assign(tenant, { violations, story: [...tenant.log, ...describe(seen)] });
    count(`states checked: ${tenant.deleted ? "deleted" : accessBounds(seen).state}`);
    const known = tenant.checks.at(-1)?.invoices ?? 0;
    for (const { consent } of explainInvoices(seen).slice(known)) count(`invoices: ${consent ?? "unexplained"}`);
    tenant.checks.push(memoryOf(seen));
  }
}

function* describe({ stripe, tenant, now }) {
  const day = (seconds) => ((seconds - now) / 86_400).toFixed(2);
  yield "Stripe's events, with the day counted from now:";
  for (const { type, created, request, data } of tenant.events) {
    const { id, status, amount_due: due } = data.object;
    const changed = Object.keys(data.previous_attributes ?? {});
    if (type !== "invoice.updated" && type !== "customer.updated")
      yield `  ${[day(created), type, id.slice(-4), status, due, changed, request.idempotency_key?.replace(/[\w-]{36}/g, "")].join(" ")}`;
  }
  for (const { id, status, billing_reason: reason, lines } of stripe.invoices.toReversed()) {
    const shown = lines.data.map(({ description, amount, period }) => [description, amount, day(period.end)]);
    yield `${id.slice(-4)} ${reason} ${status} ${JSON.stringify(shown)}`;
  }
}
