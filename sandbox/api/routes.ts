import { checkoutRoutes } from "./checkout";
import { couponRoutes } from "./coupons";
import { customerRoutes } from "./customers";
import { entitlementRoutes } from "./entitlements";
import { eventRoutes } from "./events";
import { invoiceItemRoutes } from "./invoice-items";
import { invoiceRoutes } from "./invoices";
import { meterRoutes } from "./meters";
import { paymentRoutes } from "./payments";
import { portalConfigurationRoutes } from "./portal-configurations";
import { portalSessionRoute } from "./portal-sessions";
import { previewRoute } from "./previews";
import { priceRoutes } from "./prices";
import { productRoutes } from "./products";
import type { Route } from "./route";
import { scheduleRoutes } from "./schedules";
import { subscriptionItemRoutes } from "./subscription-items";
import { subscriptionRoutes } from "./subscriptions";
import { testClockRoutes } from "./test-clocks";

export const ROUTES: Route[] = [
  previewRoute,
  portalSessionRoute,
  ...checkoutRoutes,
  ...couponRoutes,
  ...customerRoutes,
  ...entitlementRoutes,
  ...eventRoutes,
  ...invoiceItemRoutes,
  ...invoiceRoutes,
  ...meterRoutes,
  ...paymentRoutes,
  ...portalConfigurationRoutes,
  ...priceRoutes,
  ...productRoutes,
  ...scheduleRoutes,
  ...subscriptionItemRoutes,
  ...subscriptionRoutes,
  ...testClockRoutes,
];
