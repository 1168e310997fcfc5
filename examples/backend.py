"""A product's backend that leaves billing to Tollgate. Standard library only.

    TOLLGATE_URL=http://localhost:3000 TOLLGATE_API_KEY=tg_... python3 examples/backend.py
    curl -X POST localhost:8000/acme/fix
    curl -X POST localhost:8000/acme/jira

It has no sign-in of its own, so it listens on loopback. Yours takes the tenant from its session.
"""

import json
import os
import urllib.error
import urllib.parse
import urllib.request
import uuid
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class Refused(Exception):
    def __init__(self, status: int, body: dict):
        self.status, self.body = status, body


def tollgate(method: str, tenant: str, path: str, body: dict | None = None, key: str | None = None) -> dict:
    request = urllib.request.Request(
        f"{os.environ['TOLLGATE_URL']}/api/v1/tenants/{urllib.parse.quote(tenant, safe='')}{path}",
        method=method,
        data=body and json.dumps(body).encode(),
        headers={"Authorization": f"Bearer {os.environ['TOLLGATE_API_KEY']}", "Content-Type": "application/json"},
    )
    if key:
        request.add_header("Idempotency-Key", key)
    try:
        with urllib.request.urlopen(request, timeout=10) as response:
            return json.load(response)
    except urllib.error.HTTPError as error:
        raise Refused(error.code, json.load(error)) from None


def jira(tenant: str, _request_id: str) -> dict:
    tollgate("GET", tenant, "/features/jira_integration")
    return {"jira": "connected"}


def fix(tenant: str, request_id: str) -> dict:
    # Count first and work second. A retry of this request has the same key, and is counted once.
    use = tollgate("POST", tenant, "/usage", {"meter": "fix"}, key=request_id)
    try:
        return {"fix": "done", "remaining": use["remaining"]}  # your work goes here
    except Exception:
        tollgate("POST", tenant, f"/usage/{use['id']}/refund")
        raise


class Product(BaseHTTPRequestHandler):
    def do_POST(self) -> None:
        tenant, _, name = self.path.strip("/").partition("/")
        work = {"fix": fix, "jira": jira}.get(name)
        if not work:
            return self.send_error(404)
        try:
            status, body = 200, work(tenant, self.headers.get("X-Request-Id") or str(uuid.uuid4()))
        except Refused as refusal:  # its upgrade_url leads the user to the right plan
            status, body = refusal.status, refusal.body
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())


if __name__ == "__main__":
    server = ThreadingHTTPServer(("127.0.0.1", int(os.environ.get("BACKEND_PORT", "8000"))), Product)
    print(f"Listening on http://127.0.0.1:{server.server_port}", flush=True)
    server.serve_forever()
