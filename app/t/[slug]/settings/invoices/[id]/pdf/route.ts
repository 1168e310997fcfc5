import { downloadRoute } from "@/lib/http/download-route";
import { download } from "@/lib/http/respond";
import { localeOf } from "@/lib/i18n/presentation";
import { invoicePdf } from "@/lib/invoices/document";
import { limitRate } from "@/lib/rate-limit";

export const GET = downloadRoute<{ id: string }>("manage_billing", async (member, request, { id }) => {
  await limitRate("pdfs", member.tenant.id);
  const { filename, content } = await invoicePdf(member, id, localeOf(request.headers, member.tenant));
  return download(filename, "application/pdf", new Uint8Array(content));
});
