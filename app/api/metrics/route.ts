import { readVitals } from "@/lib/health";
import { keyRoute } from "@/lib/http/routes";

export const GET = keyRoute("metrics:read", async () => {
  const gauges = Object.entries({ ...(await readVitals()), process_resident_bytes: process.memoryUsage.rss() });
  const text = gauges.map(([name, value]) => `# TYPE tollgate_${name} gauge\ntollgate_${name} ${value}\n`).join("");
  return new Response(text, { headers: { "content-type": "text/plain; version=0.0.4", "cache-control": "no-store" } });
});
