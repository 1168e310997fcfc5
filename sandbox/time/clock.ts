import type { Courier } from "../events/courier";
import { changeSettings, settingsOf, type World } from "../state/world";
import { createAgenda } from "./agenda";
import { DAY, realSeconds } from "./calendar";

export type Clock = {
  /** Brings the world up to the present, doing whatever has fallen due. */
  catchUp(): void;
  advance(seconds: number): Promise<void>;
  stop(): void;
};

export const EVENT_RETENTION = 30 * DAY;
const MAX_RECORDS = 50_000;
const DELIVERY_WAIT_MS = 20_000;

export function startClock(world: World, courier: Courier, onChange?: (offsetSeconds: number) => Promise<void>): Clock {
  const runAgenda = createAgenda(world);
  const catchUp = (): void => runAgenda(realSeconds() + settingsOf(world).offset);
  const ticker = setInterval(() => {
    catchUp();
    forgetOldRecords(world);
  }, 1000).unref();

  return {
    catchUp,
    async advance(seconds: number): Promise<void> {
      await courier.holdDuring(async () => {
        catchUp();
        const { offset } = world.store.transaction(() =>
          changeSettings(world, { offset: settingsOf(world).offset + seconds }),
        );
        catchUp();
        await onChange?.(offset);
      });
      await new Promise<void>((resolve) => {
        const timeout = setTimeout(resolve, DELIVERY_WAIT_MS);
        void courier.settle().then(() => resolve(clearTimeout(timeout)));
      });
    },
    stop: (): void => clearInterval(ticker),
  };
}

function forgetOldRecords({ db, store, now }: World): void {
  for (let event = db.events.oldest(); event; event = db.events.oldest()) {
    const { id, created } = event;
    if (created >= now - EVENT_RETENTION && db.events.size() <= MAX_RECORDS) break;
    store.transaction(() => {
      db.events.remove(id);
      db.eventData.remove(id);
    });
  }
  for (let reply = db.replies.oldest(); reply; reply = db.replies.oldest()) {
    const { id, expiresAt } = reply;
    if (expiresAt > now && db.replies.size() <= MAX_RECORDS) break;
    store.transaction(() => db.replies.remove(id));
  }
}
