import { isHealthy } from "@/lib/health";
import { json } from "@/lib/http/respond";

export async function GET(): Promise<Response> {
  return (await isHealthy()) ? json({ status: "ok" }) : json({ status: "down" }, 503);
}
