import type { z } from "zod";
import type { Role } from "@/db/schema/tenants";
import { billingIsOn, config } from "@/lib/base/config";
import { AppError, invalidField } from "@/lib/base/errors";
import { parseInput, tenantIdentifier } from "@/lib/base/input";
import { metrics } from "@/lib/base/metrics";
import { type Actor, actFor, runAs } from "@/lib/base/operation";
import { hashToken } from "@/lib/base/tokens";
import { requireApiKey, requireKeyWithSnapshot, type Scope } from "@/lib/edges/auth/api-keys";
import { authorise } from "@/lib/edges/auth/membership";
import { viewerOf } from "@/lib/edges/auth/session";
import { KB, readJson } from "@/lib/edges/http/body";
import { refuseCrossSite } from "@/lib/edges/http/cross-site";
import { searchOf } from "@/lib/edges/http/request";
import type { RouteHandler } from "@/lib/edges/http/respond";
import { errorReply, errorResponse, handlerOf, jsonReply } from "@/lib/edges/http/respond";
import type { AccountKey, Snapshot } from "@/lib/rules/access/types";
import { snapshotForService } from "@/lib/stores/access/snapshot";
import { findTenantAccount, type TenantAccount } from "@/lib/stores/accounts/accounts";
import { alertIfDenied } from "@/lib/stores/outbox/alerts";
import type { Endpoint } from "./endpoint";
import { idempotencyKeyOf, onceForKey } from "./idempotency";
import { withNamedMember } from "./named-member";

export type Call<Params, Query, Body> = {
  params: Params;
  query: Query;
  body: Body;
  request: Request;
  /** Headers for the response, a refusal included. */
  headers: Record<string, string>;
};

function route<Params, Query, Body, Result, Caller extends { actor: Actor }>(
  definition: Endpoint<Params, Query, Body, Result>,
  identify: (request: Request, params: unknown) => Promise<Caller>,
  handle: (call: Call<Params, Query, Body> & Caller) => Promise<Result>,
): RouteHandler {
  const read = <T>(schema: z.ZodType<T> | undefined, input: unknown): T => (schema && parseInput(schema, input)) as T;
  const keyed = definition.method !== "GET" && !definition.idempotent;
  return handlerOf(async (request, given) => {
    const headers: Record<string, string> = {};
    try {
      const caller = await identify(request, given);
      const params = read(definition.params, given);
      const query = read(definition.query, definition.query && searchOf(request));
      const body = read(definition.body, definition.body && (await readJson(request, definition.maxBytes ?? 64 * KB)));
      const work = (): Promise<Result> => handle({ ...caller, params, query, body, request, headers });
      const key = keyed ? idempotencyKeyOf(request) : undefined;
      const { actor } = caller;
      if (key === undefined) {
        const result = await runAs(actor, work);
        return definition.file
          ? { status: 200, headers, body: result as Uint8Array<ArrayBuffer> }
          : jsonReply(result, 200, headers);
      }
      // All API keys are one caller, so that a retry still counts once while a key is being replaced.
      const tenant = (params as { id?: string } | undefined)?.id ?? request.headers.get("tenant-id");
      const scope = [actor.type === "api" ? null : actor.id, tenant, key];
      const asked = [definition.method, definition.path, params, body, request.headers.get("member-id")?.toLowerCase()];
      const { result, replayed } = await runAs(actor, () =>
        onceForKey(scope, asked, (resumed) =>
          runAs({ ...actor, resumed, token: hashToken(JSON.stringify(scope)) }, work),
        ),
      );
      return jsonReply(result, 200, replayed ? { "idempotent-replayed": "true" } : headers);
    } catch (error) {
      await alertIfDenied(error);
      return errorReply(error, headers);
    }
  });
}

async function identifyKey(request: Request, scope: Scope): Promise<{ actor: Actor }> {
  return { actor: { type: "api", id: (await requireApiKey(request.headers, scope)).id } };
}

/** A route under `/api/v1`, for the product's backend. */
export function serviceRoute<Params, Query, Body, Result>(
  definition: Endpoint<Params, Query, Body, Result>,
  handle: (call: Call<Params, Query, Body>) => Promise<NoInfer<Result>>,
): RouteHandler {
  return route(definition, (request) => identifyKey(request, definition.scope), handle);
}

/** A route for operators that takes a key and no input. */
export function keyRoute(scope: Scope, handle: () => Promise<Response>): (request: Request) => Promise<Response> {
  return (request) =>
    identifyKey(request, scope)
      .then(({ actor }) => runAs(actor, handle))
      .catch(errorResponse);
}

function prepare({ scope, needsBilling }: Endpoint, { tenant }: TenantAccount): void {
  if ((needsBilling || scope === "billing:write") && !billingIsOn()) throw new AppError("not_in_this_mode");
  actFor(tenant.id);
}

async function accountFor({ scope, path }: Endpoint, tenantId: string, { headers }: Request): Promise<TenantAccount> {
  const aboutTenant =
    /^(members|sessions|grants):/.test(scope) || path.endsWith("/grants") || scope.startsWith("tenants:");
  // Credits are spent from one account, so those given to the tenant at large would be nobody's.
  return withNamedMember(await findTenantAccount(tenantId), headers, !aboutTenant || path.endsWith("/credits"));
}

/** A route under `/api/v1/tenants/{id}`, for a tenant that exists. */
export function tenantRoute<Params extends { id: string }, Query, Body, Result>(
  definition: Endpoint<Params, Query, Body, Result>,
  handle: (call: Call<Params, Query, Body> & { tenantAccount: TenantAccount }) => Promise<NoInfer<Result>>,
): RouteHandler {
  return serviceRoute(definition, async (call) => {
    const tenantAccount = await accountFor(definition, call.params.id, call.request);
    prepare(definition, tenantAccount);
    return handle({ ...call, tenantAccount });
  });
}

function timed({ path }: Endpoint, { answer }: RouteHandler): RouteHandler {
  const name = path.replace("/api/v1/tenants/{id}/", "");
  return handlerOf(async (request, params) => {
    const started = performance.now();
    const reply = await answer(request, params);
    metrics.gate.observe({ route: name, status: reply.status }, (performance.now() - started) / 1000);
    return reply;
  });
}

async function accountKeyFor(definition: Endpoint, tenantId: string, request: Request): Promise<AccountKey> {
  const named = config().SUBSCRIPTION_MODE === "member" ? await accountFor(definition, tenantId, request) : null;
  return { tenantId, memberId: named?.account.memberId ?? null };
}

/** As `tenantRoute`, for uses and holds. They find the tenant in their own statement, so it is not looked up here. */
export function gateRoute<Params extends { id: string }, Query, Body, Result>(
  definition: Endpoint<Params, Query, Body, Result>,
  handle: (call: Call<Params, Query, Body> & { accountKey: AccountKey }) => Promise<NoInfer<Result>>,
): RouteHandler {
  const withAccount = async (call: Call<Params, Query, Body>): Promise<Result> =>
    handle({ ...call, accountKey: await accountKeyFor(definition, call.params.id, call.request) });
  return timed(definition, serviceRoute(definition, withAccount));
}

/** As `gateRoute`, for checks. One statement usually reads both the key and the snapshot. */
export function checkRoute<Params extends { id: string }, Result>(
  definition: Endpoint<Params, unknown, unknown, Result>,
  handle: (snapshot: Snapshot, params: Params) => NoInfer<Result>,
): RouteHandler {
  const identify = async (request: Request, given: unknown): Promise<{ actor: Actor; snapshot?: Snapshot }> => {
    const tenantId = tenantIdentifier.safeParse((given as Partial<Params> | undefined)?.id).data;
    if (!tenantId || config().SUBSCRIPTION_MODE === "member") return identifyKey(request, definition.scope);
    const { key, snapshot } = await requireKeyWithSnapshot(request.headers, definition.scope, tenantId);
    return { actor: { type: "api", id: key.id }, snapshot };
  };
  const answer = route(definition, identify, async ({ snapshot, params, request }) =>
    handle(snapshot ?? (await snapshotForService(await accountKeyFor(definition, params.id, request))), params),
  );
  return timed(definition, answer);
}

function namedTenant({ headers }: Request): string {
  const id = tenantIdentifier.safeParse(headers.get("tenant-id")).data;
  if (!id) throw invalidField("Tenant-Id", "must be a header that holds the tenant's id");
  return id;
}

/** A route under `/api/billing`, for a signed-in member or an API key. */
export function billingRoute<Params, Query, Body, Result>(
  definition: Endpoint<Params, Query, Body, Result>,
  handle: (
    call: Call<Params, Query, Body> & { tenantAccount: TenantAccount & { role?: Role } },
  ) => Promise<NoInfer<Result>>,
): RouteHandler {
  const identify = async (request: Request): Promise<{ actor: Actor; tenantAccount: TenantAccount }> => {
    if (/^Bearer /i.test(request.headers.get("authorization") ?? "")) {
      return {
        ...(await identifyKey(request, definition.scope)),
        tenantAccount: await accountFor(definition, namedTenant(request), request),
      };
    }
    const viewer = await viewerOf(request.headers);
    if (!viewer) throw new AppError("unauthenticated");
    refuseCrossSite(request.headers);
    const tenantAccount = await authorise(
      viewer,
      { id: namedTenant(request) },
      definition.permission ?? "manage_billing",
    );
    return { actor: { type: "user", id: viewer.id }, tenantAccount };
  };
  return route(definition, identify, async (call) => {
    prepare(definition, call.tenantAccount);
    return handle(call);
  });
}
