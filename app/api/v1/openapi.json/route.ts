import { openApiDocument } from "@/lib/api/openapi";
import { json } from "@/lib/http/respond";

export function GET(): Response {
  return json(openApiDocument());
}
