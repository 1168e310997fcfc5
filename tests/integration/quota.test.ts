import { expect, test } from "vitest";
import { DAY, ok } from "../support/client";
import { useWorld } from "../support/world";

const world = useWorld();
const daysBetween = (from, to) => (new Date(to) - new Date(from)) / 1000 / DAY;

test("the sixth fix is refused, names the way out, and counts nothing", async () => {
  const tenant = await world.tenant();
  for (let used = 1; used <= 5; used++)
    expect(ok(await tenant.use("fix"))).toMatchObject({ used, limit: 5, remaining: 5 - used });
  const { status, body } = await tenant.use("fix");
  expect(status).toBe(429);
  expect(body.error).toMatchObject({
    code: "quota_exceeded",
    details: { meter: "fix", used: 5, limit: 5, required_tier: "team" },
    upgrade_url: `${world.url}/t/${tenant.slug}/billing/upgrade?meter=fix`,
  });
  expect((await tenant.status()).limits).toEqual({
    fixes: { used: 5, limit: 5 },
    doc_runs: { used: 0, limit: 1 },
    linear_cycles: { used: 0, limit: 5 },
  });
});

test("200 parallel calls against a limit of 5 admit 5", async () => {
  const tenant = await world.tenant();
  const replies = await Promise.all(Array.from({ length: 200 }, () => tenant.use("fix")));
  expect(replies.filter(({ status }) => status === 200)).toHaveLength(5);
  expect(replies.filter(({ status }) => status === 429)).toHaveLength(195);
  expect((await tenant.status()).limits.fixes.used).toBe(5);
});

test("a refused first use does not open the window", async () => {
  const tenant = await world.tenant();
  expect((await tenant.use("fix", 6)).status).toBe(429);
  expect((await tenant.status()).reset_at).toBeNull();
});

test("the meters share one window, which comes back after 30 days and keeps its step over 95 idle ones", async () => {
  const tenant = await world.tenant();
  await world.advance(3 * DAY);
  const first = ok(await tenant.use("fix", 5)).reset_at;
  expect(daysBetween(await world.now(), first)).toBeCloseTo(30, 2);
  await world.advance(10 * DAY);
  expect(ok(await tenant.use("doc_run")).reset_at).toBe(first);

  await world.worker.stop();
  const advance = (seconds) => world.control("clock/advance", { seconds });
  await advance(20 * DAY - 120);
  expect((await tenant.use("fix")).status).toBe(429);
  await advance(120);
  expect((await tenant.status()).limits).toMatchObject({ fixes: { used: 0 }, doc_runs: { used: 0 } });
  expect(daysBetween(first, ok(await tenant.use("fix", 5)).reset_at)).toBe(30);

  await advance(95 * DAY);
  const idle = await tenant.status();
  expect([idle.limits.fixes.used, daysBetween(first, idle.reset_at)]).toEqual([0, 120]);
  expect(ok(await tenant.use("doc_run"))).toMatchObject({ used: 1, reset_at: idle.reset_at });
  await world.startWorker();
});

test("a paid plan is unlimited and still counted", async () => {
  const tenant = await (await world.tenant()).buy();
  expect(ok(await tenant.use("fix", 50))).toMatchObject({ used: 50, limit: null, remaining: null });
});

test.each(["fixes", "constructor", "__proto__"])("the unknown name %s is an error, never a yes", async (name) => {
  const tenant = await world.tenant();
  expect((await tenant.use(name)).body.error.code).toBe("unknown_meter");
  expect((await tenant.feature(name)).body.error.code).toBe("unknown_feature");
});
