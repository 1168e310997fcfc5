import { z } from "zod";
import { emit } from "../events/emit";
import { cancelBlocker, checkUpdate, updateBlocker } from "../hosted/portal";
import type { PortalConfigurationRow, PortalSessionRow } from "../state/rows";
import { liveCustomer, type World } from "../state/world";
import { MINUTE } from "../time/calendar";
import { invalid, missingParam, noSuch } from "../wire/errors";
import { count, listOf, optional, text, webUrl } from "../wire/params";
import { newId } from "../wire/shapes";
import { LOCALES } from "./checkout-params";
import { defaultConfiguration } from "./portal-configurations";
import { type Route, route } from "./route";

const subject = z.strictObject({ subscription: text });
const flowData = optional({
  after_completion: optional({
    hosted_confirmation: optional({ custom_message: text }),
    redirect: z.strictObject({ return_url: webUrl }),
  }).extend({ type: z.enum(["hosted_confirmation", "portal_homepage", "redirect"]) }),
  subscription_cancel: subject,
  subscription_update: subject,
  subscription_update_confirm: subject.extend({
    discounts: listOf(optional({ coupon: text, promotion_code: text }), 1).optional(),
    items: listOf(optional({ price: text, quantity: count }).extend({ id: text }), 1),
  }),
}).extend({
  type: z.enum([
    "customer_update",
    "payment_method_update",
    "subscription_cancel",
    "subscription_update",
    "subscription_update_confirm",
  ]),
});
type FlowData = z.output<typeof flowData>;

function checkFlow(world: World, configuration: PortalConfigurationRow, customer: string, flow: FlowData): void {
  if (flow.after_completion?.type === "redirect" && !flow.after_completion.redirect)
    throw missingParam("flow_data[after_completion][redirect]");
  if (flow.type === "payment_method_update" || flow.type === "customer_update") {
    if (!configuration.features[flow.type].enabled)
      throw invalid(`The portal configuration does not enable ${flow.type}.`, "flow_data[type]");
    return;
  }
  const param = `flow_data[${flow.type}]`;
  const id = flow[flow.type]?.subscription;
  if (!id) throw missingParam(param);
  const subscription = world.db.subscriptions.find(id);
  if (subscription?.customer !== customer) throw noSuch("subscription", id, `${param}[subscription]`);
  const blocker =
    flow.type === "subscription_cancel"
      ? cancelBlocker(world, configuration, subscription)
      : updateBlocker(world, configuration, subscription);
  if (blocker) throw invalid(blocker, `${param}[subscription]`);
  for (const item of flow.subscription_update_confirm?.items ?? []) {
    if (item.id !== subscription.items[0]?.id) throw noSuch("subscription item", item.id, `${param}[items][0][id]`);
    checkUpdate(configuration, subscription, item);
  }
}

function toFlow({
  type,
  after_completion: after,
  subscription_cancel,
  subscription_update,
  subscription_update_confirm: confirm,
}: FlowData): PortalSessionRow["flow"] {
  const kind = after?.type ?? "hosted_confirmation";
  return {
    type,
    after_completion: {
      type: kind,
      redirect: after?.redirect ?? null,
      hosted_confirmation:
        kind === "hosted_confirmation" ? { custom_message: null, ...after?.hosted_confirmation } : null,
    },
    customer_update: type === "customer_update" ? {} : null,
    subscription_cancel: subscription_cancel ? { ...subscription_cancel, retention: null } : null,
    subscription_pause: null,
    subscription_update: subscription_update ?? null,
    subscription_update_confirm: confirm
      ? {
          subscription: confirm.subscription,
          discounts: confirm.discounts?.map((choice) => ({ coupon: null, promotion_code: null, ...choice })) ?? null,
          items: confirm.items.map((item) => ({ price: null, ...item })),
        }
      : null,
  };
}

const newSession = optional({
  configuration: text,
  flow_data: flowData,
  locale: z.enum([...LOCALES, "en-AU", "en-CA", "en-IE", "en-IN", "en-NZ", "en-SG"]),
  return_url: webUrl,
}).extend({ customer: text });

function createSession(world: World, params: z.output<typeof newSession>): PortalSessionRow {
  const customer = liveCustomer(world, params.customer, "customer").id;
  const configuration = params.configuration
    ? world.db.portalConfigurations.get(params.configuration, "configuration")
    : defaultConfiguration(world);
  if (!configuration.active) throw invalid("This portal configuration is inactive.", "configuration");
  if (params.flow_data) checkFlow(world, configuration, customer, params.flow_data);
  const id = newId("bps");
  const session = world.db.portalSessions.insert({
    id,
    object: "billing_portal.session",
    configuration: configuration.id,
    created: world.now,
    customer,
    customer_account: null,
    flow: params.flow_data ? toFlow(params.flow_data) : null,
    livemode: false,
    locale: params.locale ?? null,
    on_behalf_of: null,
    return_url: params.return_url ?? configuration.default_return_url,
    url: `/portal/${id}`,
    hidden: { expiresAt: world.now + 5 * MINUTE, flowDone: false },
  });
  emit(world, "billing_portal.session.created", session);
  return session;
}

export const portalSessionRoute: Route = route("POST /v1/billing_portal/sessions", newSession, createSession);
