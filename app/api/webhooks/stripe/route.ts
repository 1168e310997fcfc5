import { MB, readBytes } from "@/lib/http/body";
import { errorResponse, json } from "@/lib/http/respond";
import { acceptWebhook } from "@/lib/sync/intake";

export async function POST(request: Request): Promise<Response> {
  try {
    await acceptWebhook(await readBytes(request, MB), request.headers.get("stripe-signature"));
    return json({ received: true });
  } catch (error) {
    return errorResponse(error);
  }
}
