/** Says that the process answers, and touches nothing else. */
export function GET(): Response {
  return Response.json({ ok: true });
}
