import { catalog } from "../catalog";
import { sendMail } from "./transport";

/** Sent at once rather than by a job: the link is a secret, and its reader is waiting. */
export async function sendSignInLink(to: string, url: string): Promise<void> {
  const product = catalog().product.name;
  await sendMail({
    to,
    subject: `Sign in to ${product}`,
    text: `Open this link to sign in to ${product}. It works once, within an hour.\n\n${url}\n\nIf you did not ask for it, you can ignore this message.\n`,
  });
}
