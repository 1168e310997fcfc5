import { config } from "@/lib/config";
import { decodeText, MB, parseJson, readBytes } from "@/lib/http/body";
import { errorResponse, json } from "@/lib/http/respond";
import { hintOf, verifySignature } from "@/lib/stripe/events";
import { receiveEvent } from "@/lib/sync/inbox";

export async function POST(request: Request): Promise<Response> {
  try {
    const body = await readBytes(request, MB);
    verifySignature(body, request.headers.get("stripe-signature"), config().STRIPE_WEBHOOK_SECRET);
    const payload = decodeText(body);
    await receiveEvent(hintOf(parseJson(payload)), payload);
    return json({ received: true });
  } catch (error) {
    return errorResponse(error);
  }
}
