import { createTransport } from "nodemailer";
import { db } from "@/db/client";
import { demoOutbox } from "@/db/schema/system";
import { config } from "../config";
import { singleton } from "../singleton";

export type Mail = { to: string; subject: string; text: string };

export function canSendMail(): boolean {
  return Boolean(config().SMTP_URL) || config().demo;
}

export async function sendMail({ to, subject, text }: Mail): Promise<void> {
  const { SMTP_URL, MAIL_FROM, demo } = config();
  if (SMTP_URL) {
    await singleton("smtp", () => createTransport(SMTP_URL)).sendMail({ from: MAIL_FROM, to, subject, text });
  } else if (demo) {
    await db().insert(demoOutbox).values({ recipient: to, subject, text });
  } else {
    throw new Error("Mail cannot be sent, because SMTP_URL is not set.");
  }
}
