import { html } from "hono/html";
import { wholeAddress } from "../billing/customers";
import { enterCard } from "../hosted/card-entry";
import { cancelInPortal, renewInPortal } from "../hosted/portal";
import { chargeFromNowOn } from "../payments/methods";
import type { App, Runtime } from "../server/runtime";
import { formatDay } from "../time/calendar";
import { invalid } from "../wire/errors";
import { alert, cardInput, input, select, testCardList } from "./layout";
import { finish, mountScreen, type Portal, portalPage, type Screen, subscriptionIn } from "./portal-frame";
import { homeScreen } from "./portal-home";
import { confirmUpdateScreen, updateScreen } from "./portal-update";
import { authenticationOf } from "./serve";

const cancelScreen: Screen = {
  show(portal, error) {
    const { mode, cancellation_reason: reasons } = portal.configuration.features.subscription_cancel;
    const ending =
      mode === "immediately"
        ? "It ends at once."
        : `It stays in force until ${formatDay(subscriptionIn(portal).period.end)}.`;
    const options = reasons.options.map((option): [string, string] => [option, option.replace("_", " ")]);
    return portalPage(
      portal,
      "End your plan",
      html`<section><form method="post" class="stack">
      <p>${ending}</p>
      ${reasons.enabled && select("Reason", "feedback", [["", "Rather not say"], ...options])}
      ${alert(error)}
      <button class="primary">Confirm cancellation</button>
    </form></section>`,
    );
  },
  submit(portal) {
    const feedback =
      portal.configuration.features.subscription_cancel.cancellation_reason.options.find(
        (option) => option === portal.fields.feedback,
      ) ?? null;
    cancelInPortal(portal.world, portal.configuration, subscriptionIn(portal), { feedback });
    return finish(portal);
  },
};

const renewScreen: Screen = {
  show: homeScreen.show,
  submit(portal) {
    renewInPortal(portal.world, portal.configuration, subscriptionIn(portal));
    return portal.home;
  },
};

function requireFeature({ configuration }: Portal, feature: "payment_method_update" | "customer_update"): void {
  if (!configuration.features[feature].enabled) throw invalid(`The portal configuration does not enable ${feature}.`);
}

/** Saving a card does not retry an open invoice. */
const cardScreen: Screen = {
  show(portal, error) {
    requireFeature(portal, "payment_method_update");
    const form = html`<form method="post" class="stack">${cardInput()}${alert(error)}<button class="primary">Save card</button></form>`;
    return portalPage(portal, "Payment method", html`<section>${form}</section>${testCardList()}`);
  },
  submit(portal) {
    requireFeature(portal, "payment_method_update");
    const { world, customer, fields } = portal;
    chargeFromNowOn(
      world,
      customer,
      enterCard(world, { card: fields.card ?? "", authenticate: authenticationOf(fields) }),
    );
    return finish(portal);
  },
};

const detailsScreen: Screen = {
  show(portal, error) {
    requireFeature(portal, "customer_update");
    const { name, email, phone, address } = portal.customer;
    const allowed = portal.configuration.features.customer_update.allowed_updates;
    return portalPage(
      portal,
      "Billing information",
      html`<section><form method="post" class="stack">
      ${allowed.includes("name") && input("Name", "name", name)}
      ${allowed.includes("email") && input("Email", "email", email, html`type="email"`)}
      ${allowed.includes("phone") && input("Phone", "phone", phone)}
      ${allowed.includes("address") && input("Country code", "country", address?.country, html`pattern="[A-Z]{2}"`)}
      ${alert(error)}
      <button class="primary">Save</button>
    </form></section>`,
    );
  },
  submit(portal) {
    requireFeature(portal, "customer_update");
    const { customer, fields, configuration } = portal;
    const allowed = configuration.features.customer_update.allowed_updates;
    for (const name of ["name", "email", "phone"] as const)
      if (allowed.includes(name)) customer[name] = fields[name] ?? null;
    if (allowed.includes("address") && fields.country)
      customer.address = wholeAddress({ ...customer.address, country: fields.country });
    return finish(portal);
  },
};

const doneScreen: Screen = {
  show(portal) {
    const message =
      portal.session.flow?.after_completion.hosted_confirmation?.custom_message ?? "Your change has been saved.";
    return portalPage(portal, "All done", html`<p role="status">${message}</p>`);
  },
};

export function mountPortalPages(app: App, runtime: Runtime): void {
  const screens = {
    "": homeScreen,
    "/card": cardScreen,
    "/details": detailsScreen,
    "/done": doneScreen,
    "/cancel/:child": cancelScreen,
    "/renew/:child": renewScreen,
    "/update/:child": updateScreen,
    "/confirm/:child": confirmUpdateScreen,
  };
  for (const [path, screen] of Object.entries(screens)) mountScreen(app, runtime, path, screen);
}
