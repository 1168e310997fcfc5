import { expect, test } from "vitest";
import { acceptInvitation, invite, revokeInvitation } from "@/lib/flows/members/invitations";
import { changeMember, removeMember, transferOwnership } from "@/lib/flows/members/members";
import { listInvitations } from "@/lib/stores/accounts/invitation-list";
import { listMembers } from "@/lib/stores/accounts/member-list";
import { ensureUser } from "@/lib/stores/accounts/users";
import { DAY } from "../support/client";
import { useWorld } from "../support/world";

const world = useWorld();
const refused = (work, code) => expect(work).rejects.toMatchObject({ code });
const viewerFor = async (email) => ({ id: await ensureUser(email), email });
const outcomes = async (works) =>
  (await Promise.allSettled(works)).map((result) => result.reason?.code ?? "done").sort();

async function team(seats) {
  const tenant = await world.tenant();
  const owner = await world.member(tenant, "owner");
  await tenant.buy("team_monthly", seats);
  const payer = await world.payer(tenant);
  return { tenant, owner, payer, manager: { ...payer, role: "owner", memberId: owner.id } };
}

test.each([
  ["/invitations", { emails: ["late@example.com"], role: "member" }],
  ["/grants", { plan: "team", reason: "A test" }],
])("a write to %s that meets its tenant's deletion is told that it is gone", async (path, body) => {
  const tenant = await world.tenant();
  const { reply } = await world.sql.begin(async (sql) => {
    await sql`delete from tenants where id = ${tenant.id}`;
    const reply = tenant.v1("POST", path, body);
    await expect
      .poll(
        async () =>
          (await sql`select from pg_locks where not granted and pg_backend_pid() = any(pg_blocking_pids(pid))`).length,
        { interval: 5 },
      )
      .toBe(1);
    return { reply };
  });
  expect((await reply).body.error.code).toBe("tenant_not_found");
});

test("invitations racing for the last seat admit one", async () => {
  const { tenant, manager } = await team(2);
  const results = await outcomes(
    Array.from({ length: 12 }, (_, n) => invite(manager, [`racer${n}@example.com`], "member")),
  );
  expect(results).toEqual(["done", ...Array(11).fill("seats_full")]);
  expect((await tenant.status()).seats_used).toBe(2);
});

test("an invitation racing a seat reduction never leaves more in use than will be paid for", async () => {
  const { tenant, manager } = await team(2);
  const quote = await tenant.quote(1);
  const [invited, lowered] = await Promise.allSettled([
    invite(manager, ["late@example.com"], "member"),
    tenant.apply(1, quote),
  ]);
  expect([invited.status === "fulfilled", lowered.value.status === 200].filter(Boolean)).toHaveLength(1);
});

test("an invitation is mailed, holds a seat, and admits only its own address, once", async () => {
  const { tenant, manager } = await team(2);
  const [{ id }] = await invite(manager, ["guest@example.com"], "admin");
  await world.settle();
  expect(await world.sql`select text from demo_outbox where recipient = 'guest@example.com'`).toMatchObject([
    { text: expect.stringContaining(`${world.url}/invite/${id}`) },
  ]);
  await refused(acceptInvitation(await viewerFor("other@example.com"), id), "invitation_invalid");
  const guest = await viewerFor("guest@example.com");
  expect(await outcomes([acceptInvitation(guest, id), acceptInvitation(guest, id)])).toEqual([
    "done",
    "invitation_invalid",
  ]);
  expect(await listMembers(tenant.id)).toContainEqual(expect.objectContaining({ email: guest.email, role: "admin" }));
  expect((await tenant.status()).seats_used).toBe(2);
});

test("a revoked or expired invitation frees its seat, and sending one again takes no second seat", async () => {
  const { tenant, manager } = await team(2);
  await invite(manager, ["a@example.com"], "member");
  const [again] = await invite(manager, ["a@example.com"], "member");
  await revokeInvitation(manager, again.id);
  const [expiring] = await invite(manager, ["b@example.com"], "member");
  await world.advance(7 * DAY + 1);
  await refused(acceptInvitation(await viewerFor("b@example.com"), expiring.id), "invitation_invalid");
  expect((await tenant.status()).seats_used).toBe(1);
});

test("a list is invited whole or not at all, and the refusal says how many seats it needs", async () => {
  const { tenant, manager } = await team(2);
  await expect(invite(manager, ["a@example.com", "b@example.com", "c@example.com"], "member")).rejects.toMatchObject({
    details: { seats: 2, needed: 4, buyable: true },
  });
  expect(await listInvitations(tenant.id)).toEqual([]);
});

test("the billing role takes no seat, and the cap holds on changing role and on enabling", async () => {
  const { tenant, manager } = await team(2);
  const [bookkeeper, member] = [await world.member(tenant, "billing"), await world.member(tenant, "member")];
  await invite(manager, ["books@example.com"], "billing");
  await refused(changeMember(manager, bookkeeper.id, { role: "member" }), "seats_full");
  await changeMember(manager, member.id, { status: "disabled" });
  const asDisabled = await world.request("GET", "/api/billing/status", undefined, {
    cookie: member.cookie,
    "tenant-id": tenant.id,
  });
  expect(asDisabled.status).toBe(404);
  const race = [
    changeMember(manager, bookkeeper.id, { role: "admin" }),
    changeMember(manager, member.id, { status: "active" }),
  ];
  expect(await outcomes(race)).toEqual(["done", "seats_full"]);
});

test("seats cannot be bought or lowered below those in use", async () => {
  const { tenant, manager } = await team(5);
  await invite(manager, ["a@example.com", "b@example.com"], "member");
  expect((await tenant.ask(2, { preview: true })).body.error.code).toBe("seats_below_use");
  await tenant.change(3);
  await refused(invite(manager, ["c@example.com"], "member"), "seats_full");

  const free = await world.tenant();
  for (const role of ["owner", "admin", "member"]) await world.member(free, role);
  expect((await free.billing("checkout", { price_id: "team_monthly", seat_count: 2 })).body.error.code).toBe(
    "seats_below_use",
  );
  const session = await free.checkout("team_monthly", 3);
  expect((await world.control(`checkout/${session}/pay`, { card: "4242424242424242", quantity: 2 })).status).toBe(400);
});

test("when seats drop from outside nobody is removed, invitations stop, and removing still works", async () => {
  const { tenant, manager } = await team(4);
  const [kept, leaving] = [await world.member(tenant, "member"), await world.member(tenant, "member")];
  const [waiting] = await invite(manager, ["waiting@example.com"], "member");
  const { id, items } = await tenant.subscription();
  await world.stripe.subscriptions.update(id, { items: [{ id: items.data[0].id, quantity: 1 }] });
  await world.settle();
  expect(await listMembers(tenant.id)).toHaveLength(3);
  await refused(invite(manager, ["new@example.com"], "member"), "seats_full");
  await refused(acceptInvitation(await viewerFor("waiting@example.com"), waiting.id), "seats_full");
  await removeMember(manager, leaving.id);
  await changeMember(manager, kept.id, { role: "admin" });
  expect(await tenant.status()).toMatchObject({ seats: 1, seats_used: 3 });
});

test("the last owner cannot leave, step down or be disabled, even when two try at once", async () => {
  const { tenant, owner, manager } = await team(3);
  await refused(removeMember(manager, owner.id), "last_owner");
  await refused(changeMember(manager, owner.id, { role: "admin" }), "last_owner");
  await refused(changeMember(manager, owner.id, { status: "disabled" }), "last_owner");
  const second = await world.member(tenant, "owner");
  expect(await outcomes([removeMember(manager, owner.id), removeMember(manager, second.id)])).toEqual([
    "done",
    "last_owner",
  ]);
});

test("ownership is transferred by an owner, and an admin can neither make nor touch one", async () => {
  const { tenant, owner, payer, manager } = await team(3);
  const admin = await world.member(tenant, "admin");
  const asAdmin = { ...payer, role: "admin", memberId: admin.id };
  await refused(changeMember(asAdmin, admin.id, { role: "owner" }), "forbidden");
  await refused(removeMember(asAdmin, owner.id), "forbidden");
  await refused((async () => invite(asAdmin, ["boss@example.com"], "owner"))(), "forbidden");
  await transferOwnership(manager, admin.id);
  const roles = Object.fromEntries((await listMembers(tenant.id)).map(({ id, role }) => [id, role]));
  expect(roles).toEqual({ [owner.id]: "admin", [admin.id]: "owner" });
});

test("another tenant's member or invitation cannot be named", async () => {
  const [ours, theirs] = [await team(2), await team(2)];
  const [{ id }] = await invite(theirs.manager, ["theirs@example.com"], "member");
  await refused(removeMember(ours.manager, theirs.owner.id), "not_found");
  await refused(revokeInvitation(ours.manager, id), "not_found");
});
