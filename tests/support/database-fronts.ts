import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { TLSSocket } from "node:tls";
import { onTestFinished } from "vitest";

/** Gives the database another address for one test. `join` gets each client, and its connection to the database. */
async function front(databaseUrl, join) {
  const url = new URL(databaseUrl);
  const { port } = url;
  const sockets = [];
  const server = createServer((client) => {
    const database = connect(port, "127.0.0.1");
    sockets.push(...[client, database].map((socket) => socket.on("error", () => {})));
    join(client, database);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  url.port = server.address().port;
  return url.href;
}

/** With a self-signed certificate, as hosted databases have. */
export function behindTls(databaseUrl) {
  const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=database -keyout - -out -".split(" ");
  const pem = execFileSync("openssl", request, { stdio: "pipe" });
  return front(databaseUrl, (client, database) =>
    // A client first asks in the clear whether there is TLS.
    client.once("data", () => {
      client.write("S");
      const secure = new TLSSocket(client, { isServer: true, key: pem, cert: pem }).on("error", () => {});
      secure.pipe(database).pipe(secure);
    }),
  );
}

/** As a pooler does, it keeps the database's session open when the client leaves. */
export function behindPooler(databaseUrl) {
  const goodbye = Buffer.from("X\0\0\0\x04");
  return front(databaseUrl, (client, database) => {
    client.on("data", (bytes) => (bytes.equals(goodbye) ? client.end() : database.write(bytes)));
    database.pipe(client);
  });
}
