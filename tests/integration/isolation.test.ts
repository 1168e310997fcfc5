import { sql } from "drizzle-orm";
import { beforeAll, expect, test } from "vitest";
import { db, withTenant } from "@/db/client";
import { users } from "@/db/schema/auth";
import { subscriptions } from "@/db/schema/mirror";
import { members, tenants } from "@/db/schema/tenants";
import { routes } from "../support/routes";
import { useWorld } from "../support/world";

const world = useWorld();
let a;
let b;
let owner;
beforeAll(async () => {
  [a, b] = [await (await world.tenant()).buy(), await (await world.tenant()).buy()];
  owner = await world.member(a, "owner");
  await world.member(b, "owner");
  await Promise.all([a.use("fix"), b.use("fix")]);
});

const tenantTables = async () =>
  world.sql`select c.relname as name, c.relrowsecurity as secured, has_table_privilege('tollgate_tenant', c.oid, 'select') as readable from pg_class c join pg_attribute a on a.attrelid = c.oid
    where c.relnamespace = 'public'::regnamespace and c.relkind = 'r' and a.attname = 'tenant_id'`;
const refusal = (work) =>
  work.then(
    () => "allowed",
    (error) => (error.cause ?? error).message,
  );

async function* handlers(prefix) {
  for (const { path, load } of routes.filter(
    (route) => route.path.startsWith(prefix) && !route.path.endsWith(".json"),
  )) {
    for (const method of Object.keys(await load())) yield [method, path.replace("[id]", b.id).replace(/\[\w+\]/g, "x")];
  }
}

test("every table that a tenant can touch has row-level security", async () => {
  const open =
    await world.sql`select relname from pg_class where relnamespace = 'public'::regnamespace and relkind = 'r'
    and has_table_privilege('tollgate_tenant', oid, 'select, insert, update, delete') and not relrowsecurity`;
  expect(open.map((row) => row.relname).sort()).toEqual(["installation", "products"]);
  expect((await tenantTables()).filter(({ secured }) => !secured)).toEqual([]);
});

test("a query that forgets its filter sees only its own tenant", async () => {
  await withTenant(a.id, async () => {
    expect((await db().select().from(tenants)).map(({ id }) => id)).toEqual([a.id]);
    expect((await db().select().from(users)).map(({ email }) => email)).toEqual([owner.email]);
    expect(await db().select().from(subscriptions)).toMatchObject([{ tenantId: a.id }]);
    for (const { name } of (await tenantTables()).filter(({ readable }) => readable)) {
      expect(
        await db().execute(sql`select from ${sql.identifier(name)} where tenant_id <> ${a.id}`),
        name,
      ).toHaveLength(0);
    }
  });
});

test("a write that forgets its filter, or names another tenant, leaves that tenant alone", async () => {
  await withTenant(a.id, () => db().update(subscriptions).set({ seats: 99 }));
  expect((await b.status()).seats).toBe(5);
  const joining = withTenant(a.id, () =>
    db().insert(members).values({ tenantId: b.id, userId: owner.userId, role: "owner", createdAt: new Date() }),
  );
  expect(await refusal(joining)).toMatch(/row-level security/);
});

test.each(["sessions", "api_keys", "stripe_events", "pgboss.job"])("the tenant role cannot read %s", async (table) => {
  expect(await refusal(withTenant(a.id, () => db().execute(sql.raw(`select from ${table}`))))).toMatch(
    /permission denied/,
  );
});

test.each(["update ledger set type = 'x'", "delete from ledger", "truncate ledger"])(
  "not even the owner can %s",
  async (statement) => {
    expect(await refusal(world.sql.unsafe(statement))).toBe("The ledger is append-only.");
  },
);

test("each ledger entry has its actor and operation", async () => {
  const rows = await world.sql`select type, actor_type, operation_id from ledger where tenant_id = ${b.id} order by id`;
  const entry = (type) => rows.find((row) => row.type === type);
  expect([entry("checkout.started").actor_type, entry("subscription.started").actor_type]).toEqual(["api", "webhook"]);
  expect(entry("customer.created").operation_id).toBe(entry("checkout.started").operation_id);
  expect(entry("subscription.started").operation_id).not.toBe(entry("checkout.started").operation_id);
});

test("no billing route serves another tenant, a stranger, or another site", async () => {
  expect.hasAssertions();
  for await (const [method, path] of handlers("/api/billing")) {
    const code = async (headers) => (await world.request(method, path, undefined, headers)).body.error?.code;
    expect(await code({ cookie: owner.cookie, "tenant-id": b.id }), path).toBe("tenant_not_found");
    expect(await code({ "tenant-id": b.id }), path).toBe("unauthenticated");
    expect(await code({ cookie: owner.cookie, "tenant-id": a.id, origin: "https://example.com" }), path).toBe(
      "cross_site_request",
    );
  }
  const own = await world.request("GET", "/api/billing/status", undefined, { cookie: owner.cookie, "tenant-id": a.id });
  expect(own.body.tier).toBe("team");
});

test("a plain member reads billing but changes none of it", async () => {
  const { cookie } = await world.member(a, "member");
  for await (const [method, path] of handlers("/api/billing")) {
    const { status } = await world.request(method, path, undefined, { cookie, "tenant-id": a.id });
    expect(status === 403, path).toBe(method !== "GET");
  }
});

test("the service API takes a valid key and nothing else, and keeps only its hash", async () => {
  for await (const [method, path] of handlers("/api/v1")) {
    for (const headers of [{ cookie: owner.cookie }, { authorization: `Bearer ${world.apiKey}x` }]) {
      expect((await world.request(method, path, undefined, headers)).status, path).toBe(401);
    }
  }
  expect(JSON.stringify(await world.sql`select * from api_keys`)).not.toContain(world.apiKey.slice(3, 30));
});
