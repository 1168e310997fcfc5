import { headers } from "next/headers";
import { getRequestConfig } from "next-intl/server";
import en from "@/messages/en.json";
import { authorise } from "../auth/membership";
import { currentViewer } from "../auth/page-guards";
import type { Tenant } from "../tenants/accounts";

declare module "next-intl" {
  interface AppConfig {
    Messages: typeof en;
  }
}

async function tenantOfPage(): Promise<Tenant | null> {
  const slug = /^\/t\/([^/?]+)/.exec((await headers()).get("x-tollgate-path") ?? "")?.[1];
  const viewer = slug ? await currentViewer() : null;
  if (!slug || !viewer) return null;
  return authorise(viewer, { slug }, "view").then(
    ({ tenant }) => tenant,
    () => null,
  );
}

export default getRequestConfig(async () => {
  const tenant = await tenantOfPage();
  return { locale: "en", timeZone: tenant?.timeZone ?? "UTC", messages: en };
});
