import { once } from "node:events";
import { simpleParser } from "mailparser";
import { SMTPServer } from "smtp-server";
import { freePort } from "@/cli/demo/postgres";

/** A real mail server on loopback, which can be stopped and started again on its port. */
export async function startSmtp() {
  const port = await freePort();
  const inbox = [];
  let server;
  const start = async () => {
    server = new SMTPServer({
      authOptional: true,
      disabledCommands: ["STARTTLS"],
      disableReverseLookup: true,
      closeTimeout: 100,
      onRcptTo: ({ address }, _, done) =>
        done(
          address.startsWith("nobody@") ? Object.assign(new Error("No such user"), { responseCode: 550 }) : undefined,
        ),
      async onData(stream, { envelope }, done) {
        inbox.push(
          Object.assign(await simpleParser(stream), { recipients: envelope.rcptTo.map(({ address }) => address) }),
        );
        done();
      },
    });
    await once(server.listen(port, "127.0.0.1"), "listening");
  };
  await start();
  return { url: `smtp://127.0.0.1:${port}`, inbox, start, stop: () => new Promise((done) => server.close(done)) };
}
