"""The web application: its parts, its language, and how it refuses."""

from flask import Flask, Response, request
from flask.typing import ResponseReturnValue

from extractor.errors import TaryfaError
from extractor.export.messages import in_language
from extractor.review import decision_pages, overview_pages
from extractor.review.context import LANGUAGE_COOKIE, language, page
from extractor.review.edits import StaleError
from extractor.review.guard import guard
from extractor.review.typed import EntryError
from extractor.review.workspace import Workspace

_LARGEST_REQUEST = 5_000_000  # bytes
_YEAR = 365 * 86400  # seconds
# Python takes these from the registry on Windows, where a script is often `text/plain`, and a browser then refuses it.
_STATIC_TYPES = {"js": "text/javascript", "css": "text/css", "svg": "image/svg+xml"}


def create_app(workspace: Workspace) -> Flask:
    app = Flask(__name__)
    app.extensions["workspace"] = workspace
    app.config["MAX_CONTENT_LENGTH"] = _LARGEST_REQUEST
    guard(app)
    app.register_blueprint(overview_pages.pages)
    app.register_blueprint(decision_pages.pages)
    app.after_request(_remember_language)
    app.after_request(_name_static_type)
    app.register_error_handler(TaryfaError, lambda error: _refusal(in_language(str(error), language()), 500))
    app.register_error_handler(EntryError, lambda error: _refusal(language().say(f"fault.{error}"), 422))
    app.register_error_handler(StaleError, lambda _: _refusal(language().say("fault.stale"), 409))
    app.register_error_handler(404, lambda _: _refusal(language().say("fault.gone"), 404))
    return app


def _remember_language(response: Response) -> Response:
    if "language" in request.args:
        response.set_cookie(LANGUAGE_COOKIE, language().value, max_age=_YEAR, samesite="Strict")
    return response


def _name_static_type(response: Response) -> Response:
    own_type = _STATIC_TYPES.get(request.path.rpartition(".")[2])
    if own_type and request.endpoint == "static" and response.status_code < 400:
        response.mimetype = own_type
    return response


def _refusal(message: str, status: int) -> ResponseReturnValue:
    """A page for a person who followed a link, and plain text for the page's script."""
    if request.headers.get("Sec-Fetch-Dest") == "document":
        return page("problem", message=message), status
    return Response(message, status, mimetype="text/plain")
