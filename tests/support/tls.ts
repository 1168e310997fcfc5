import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { TLSSocket } from "node:tls";

/** Puts TLS with a self-signed certificate in front of a database, as hosted ones have. Gives its new address. */
export async function behindTls(databaseUrl) {
  const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=database -keyout - -out -".split(" ");
  const pem = execFileSync("openssl", request, { stdio: "pipe" });
  const url = new URL(databaseUrl);
  const { port } = url;
  const server = createServer((plain) =>
    // A client first asks in the clear whether there is TLS.
    plain.once("data", () => {
      plain.write("S");
      const sides = [new TLSSocket(plain, { isServer: true, key: pem, cert: pem }), connect(port, "127.0.0.1")];
      for (const [from, to] of [sides, sides.toReversed()]) from.on("error", () => to.destroy()).pipe(to);
    }),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  url.port = server.address().port;
  return { url: url.href, stop: () => server.close() };
}
