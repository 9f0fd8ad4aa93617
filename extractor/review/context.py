"""What every page asks of the request that it answers."""

from datetime import date
from decimal import Decimal
from typing import Any
from urllib.parse import quote, urlencode

from flask import current_app, request

from extractor.export.words import Language
from extractor.review.render import render
from extractor.review.typed import typed_amount, typed_date
from extractor.review.workspace import Listing, Workspace

LANGUAGE_COOKIE = "taryfa_language"


def workspace() -> Workspace:
    found: Workspace = current_app.extensions["workspace"]
    return found


def language() -> Language:
    wishes = (request.args.get("language"), request.cookies.get(LANGUAGE_COOKIE))
    browser = (tag.partition("-")[0].lower() for tag in request.accept_languages.values())
    return next((Language(code) for code in (*wishes, *browser) if code and code in tuple(Language)), Language.ENGLISH)


def page(template: str, **values: Any) -> str:
    shared = {"asked": request.args, "path": request.path, "here": here, "place_of": place_of}
    return render(template, language(), workspace=workspace(), **shared | values)


def here(**changes: object) -> str:
    """This page's address with some arguments changed. Any change begins at the first page of a list."""
    arguments = {**request.args, "page": None, "language": None, **changes}
    return "?" + urlencode({name: value for name, value in arguments.items() if value is not None})


def place_of(listing: Listing, figure_id: str = "") -> str:
    """The address that opens a figure beside its source."""
    return f"/decision/{listing.id}" + (f"#{quote(figure_id, safe='')}" if figure_id else "")


def asked_day(name: str) -> date | None:
    text = request.args.get(name, "").strip()
    return typed_date(text) if text else None


def asked_amount(name: str) -> Decimal | None:
    text = request.args.get(name, "").strip()
    return typed_amount(text) if text else None
