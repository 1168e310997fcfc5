// Loaded into an app process, where it answers in place of GitHub and Google. Nothing leaves the machine.
// The code that the browser brings back is the person, as JSON, and serves as their access token too.

const encode = (value) => Buffer.from(JSON.stringify(value)).toString("base64url");
const GOOGLE = "https://accounts.google.com";

function bearer(request) {
  return JSON.parse(Buffer.from(request.headers.get("authorization").split(" ")[1], "base64url"));
}

async function grant(request) {
  const person = JSON.parse(new URLSearchParams(await request.text()).get("code"));
  if (person.refuse) return Response.json({ error: person.refuse }, { status: 400 });
  const now = Math.floor(Date.now() / 1000);
  const claims = { iss: GOOGLE, aud: "google-client", iat: now, exp: now + 60, sub: String(person.id) };
  const idToken = [{ alg: "RS256" }, { ...claims, email: person.email, email_verified: person.verified }, ""];
  const google = request.url.startsWith(GOOGLE) && { id_token: idToken.map(encode).join(".") };
  return Response.json({ access_token: encode(person), token_type: "bearer", ...google });
}

const ANSWERS = {
  "https://github.com/login/oauth/access_token": grant,
  "https://api.github.com/user": (request) => Response.json({ id: bearer(request).id, login: "someone", email: null }),
  "https://api.github.com/user/emails": (request) => Response.json([{ ...bearer(request), primary: true }]),
  [`${GOOGLE}/token`]: grant,
  [`${GOOGLE}/.well-known/openid-configuration`]: () =>
    Response.json({
      issuer: GOOGLE,
      authorization_endpoint: `${GOOGLE}/authorize`,
      token_endpoint: `${GOOGLE}/token`,
      userinfo_endpoint: `${GOOGLE}/userinfo`,
      code_challenge_methods_supported: ["S256"],
    }),
};

const { fetch } = globalThis;
globalThis.fetch = async (input, init) => {
  const url = new URL(input.url ?? input);
  if (["localhost", "127.0.0.1"].includes(url.hostname)) return fetch(input, init);
  return ANSWERS[url.href]?.(new Request(input, init)) ?? new Response(null, { status: 404 });
};
