"""Keeps other sites out. A page from anywhere can send requests to loopback, so listening there is not enough."""

import re

from flask import Flask, Response, abort, request

_OWN_HOST = re.compile(r"(127\.0\.0\.1|localhost)(:[0-9]+)?")
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def guard(app: Flask) -> None:
    app.before_request(_refuse_strangers)
    app.after_request(_add_headers)


def _refuse_strangers() -> None:
    # A foreign name that resolves to loopback would otherwise be allowed to read our pages.
    host = request.headers.get("Host", "")
    if not _OWN_HOST.fullmatch(host):
        abort(403)
    reading = request.method in ("GET", "HEAD")
    own_origin = f"http://{host}"
    if request.headers.get("Origin", own_origin if reading else None) != own_origin:
        abort(403)
    follows_link = reading and request.headers.get("Sec-Fetch-Dest") == "document"
    if request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site") and not follows_link:
        abort(403)


def _add_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    response.headers.setdefault("Cache-Control", "no-store")
    return response
