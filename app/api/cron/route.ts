import { json } from "@/lib/http/respond";
import { keyRoute } from "@/lib/http/routes";
import { drainJobs } from "@/lib/jobs/worker";

const drain = keyRoute("jobs:run", async () => json(await drainJobs()));

// Some schedulers can only send GET.
export { drain as GET, drain as POST };
