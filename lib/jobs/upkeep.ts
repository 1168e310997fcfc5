import { queueDueReviews } from "../access/review";
import { pruneGuestPasses } from "../auth/guest-pass";
import { pruneSessions } from "../auth/session";
import { alertOnThresholds } from "../health";
import { pruneRateLimits } from "../rate-limit";
import { pruneEventPayloads, requeueStrandedEvents } from "../sync/inbox";
import { queueStrandedReports } from "../usage/report";
import { rollUpUsage } from "../usage/roll-up";

/** Every minute: queues whatever has come due, or was left without a job. */
export async function sweep(): Promise<void> {
  await alertOnThresholds();
  await requeueStrandedEvents();
  await queueStrandedReports();
  await queueDueReviews();
}

/** Every hour: clears away what is no longer needed. */
export async function tidy(): Promise<void> {
  await rollUpUsage();
  await pruneEventPayloads();
  await pruneRateLimits();
  await pruneGuestPasses();
  await pruneSessions();
}
