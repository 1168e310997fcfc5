import type { ReactNode } from "react";
import type { SentMail } from "@/lib/demo/outbox";
import { Empty, Panel } from "../ui/panel";

function withLinks(text: string): ReactNode[] {
  return text.split(/(https?:\/\/\S+)/).map((part, place) =>
    place % 2 === 0 ? (
      part
    ) : (
      <a key={part} href={part} className="link break-all">
        {part}
      </a>
    ),
  );
}

export function SentMailList({ mail }: { mail: SentMail[] }): ReactNode {
  if (mail.length === 0) return <Empty>Nothing has been sent yet.</Empty>;
  return mail.map(({ id, subject, recipient, text }) => (
    <Panel key={id} title={subject} description={`To ${recipient}`}>
      <p className="whitespace-pre-line">{withLinks(text)}</p>
    </Panel>
  ));
}
