"""The review page's addresses. A decision is named by an id, so no address holds a path."""

import io
from pathlib import PurePosixPath

from flask import Blueprint, Flask, Response, abort, current_app, redirect, request, send_file
from flask.typing import ResponseReturnValue
from pydantic import ValidationError

from extractor.errors import TaryfaError
from extractor.export.words import Language
from extractor.export.workbook import workbook_bytes
from extractor.model import Section
from extractor.review import forms, plot
from extractor.review.actions import Action, GoldenEdit, StaleError
from extractor.review.audit import FigurePoint
from extractor.review.guard import guard
from extractor.review.originals import Original
from extractor.review.pictures import jpeg
from extractor.review.render import render
from extractor.review.report import report_html
from extractor.review.typed import EntryError
from extractor.review.workspace import Workspace

_PAGE_SIZE = 100
_LINES_AROUND = 60
_LANGUAGE_COOKIE = "taryfa_language"

_home = Blueprint("home", __name__)
_decision = Blueprint("decision", __name__, url_prefix="/decision/<decision_id>")


def create_app(workspace: Workspace) -> Flask:
    app = Flask(__name__)
    app.extensions["workspace"] = workspace
    app.config["MAX_CONTENT_LENGTH"] = 5_000_000
    guard(app)
    app.register_blueprint(_home)
    app.register_blueprint(_decision)
    return app


def _workspace() -> Workspace:
    workspace: Workspace = current_app.extensions["workspace"]
    return workspace


def _language() -> Language:
    wishes = (request.args.get("language"), request.cookies.get(_LANGUAGE_COOKIE))
    browser = (tag.partition("-")[0].lower() for tag in request.accept_languages.values())
    return next((Language(code) for code in (*wishes, *browser) if code and code in tuple(Language)), Language.ENGLISH)


@_home.after_app_request
def _remember_language(response: Response) -> Response:
    if "language" in request.args:
        response.set_cookie(_LANGUAGE_COOKIE, _language().value, max_age=365 * 86400, samesite="Strict")
    return response


def _refusal(message: str, status: int) -> ResponseReturnValue:
    """A page for a person who followed a link, and plain text for the page's script."""
    if request.headers.get("Sec-Fetch-Dest") == "document":
        return render("problem", _language(), message=message), status
    return Response(message, status, mimetype="text/plain")


@_home.app_errorhandler(TaryfaError)
def _file_problem(error: TaryfaError) -> ResponseReturnValue:
    return _refusal(str(error), 500)


@_home.app_errorhandler(EntryError)
def _bad_entry(error: EntryError) -> ResponseReturnValue:
    return _refusal(_language().say(f"fault.{error}"), 422)


@_home.app_errorhandler(StaleError)
def _stale(_: StaleError) -> ResponseReturnValue:
    return _refusal(_language().say("fault.stale"), 409)


@_home.app_errorhandler(404)
def _not_found(_: Exception) -> ResponseReturnValue:
    return _refusal(_language().say("fault.gone"), 404)


@_home.get("/")
def decisions() -> str:
    search = request.args.get("q", "")
    found = _workspace().listings(search)
    last_page = max(1, -(-len(found) // _PAGE_SIZE))
    page = min(max(1, request.args.get("page", 1, type=int)), last_page)
    shown = found[(page - 1) * _PAGE_SIZE : page * _PAGE_SIZE]
    return render(
        "list", _language(), workspace=_workspace(), search=search, found=found, shown=shown, page=page, pages=last_page
    )


@_decision.before_request
def _known_decisions_only() -> None:
    if (request.view_args or {})["decision_id"] not in _workspace():
        abort(404)


@_decision.get("")
def desk(decision_id: str) -> str:
    audit, language = _workspace().audit(decision_id), _language()
    return render(
        "decision",
        language,
        audit=audit,
        tables=audit.tables(language),
        choices=forms.choices(audit.decision),
        has_history=len(_workspace().with_rates(audit.decision.text_of("company"))) > 1,
        address=request.path,
    )


@_decision.get("/sheet")
def sheet(decision_id: str) -> str:
    audit, language = _workspace().audit(decision_id), _language()
    return render("sheet", language, audit=audit, tables=audit.tables(language), address=f"/decision/{decision_id}")


@_decision.get("/panel")
def panel(decision_id: str) -> str:
    audit, language = _workspace().audit(decision_id), _language()
    point = audit.point(request.args.get("subject", "")) or abort(404)
    source = _workspace().source(decision_id, audit.extracted)
    place, original = point.place, source.original
    return render(
        "panel",
        language,
        audit=audit,
        point=point,
        source=source,
        page=request.args.get("page", place.page if place else 1, type=int),
        lines=original.lines(place, _LINES_AROUND) if original and place else [],
        draft=forms.draft(point, audit, language),
        correction=forms.correction(point.figure) if isinstance(point, FigurePoint) else None,
        address=f"/decision/{decision_id}",
    )


@_decision.post("/actions")
def act(decision_id: str) -> ResponseReturnValue:
    try:
        action = Action.model_validate(request.get_json())
    except ValidationError:
        abort(400)
    change = _workspace().act(decision_id, action)
    typed = change.added.figures[0].id if action.verb in ("add", "correct") else None
    objections = _workspace().audit(decision_id).objections_to(typed) if typed else ()
    why = " ".join(_language().term("reason", check) for check in objections)
    return {
        "change": change.model_dump(mode="json"),
        "typed": typed,
        "message": _receipt(action, change),
        "warning": why and _language().say("saved.doubt", why),
    }


def _receipt(action: Action, change: GoldenEdit) -> str:
    language, entries = _language(), change.added.figures
    if action.verb == "confirm_table":
        return language.say("saved.table", len(entries))
    if action.verb in ("confirm", "correct", "add"):
        value = f"{language.plain(entries[0].value)} {language.unit(entries[0].unit)}"
        return language.say("saved.value", language.figure_name(entries[0]), value.strip())
    return language.say(f"saved.{action.verb}")


def _original(decision_id: str) -> Original:
    return _workspace().source(decision_id, _workspace().extracted(decision_id)).original or abort(404)


@_decision.get("/pages/<int:number>/<any('0', '90', '180', '270'):turn>")
def page_picture(decision_id: str, number: int, turn: str) -> Response:
    """The panel adds the source's hash to this address, so a browser may keep the picture."""
    picture = jpeg(_original(decision_id).page(number, int(turn)))
    return Response(picture, mimetype="image/jpeg", headers={"Cache-Control": "private, max-age=3600"})


@_decision.get("/close-up")
def close_up(decision_id: str) -> Response:
    point = _workspace().audit(decision_id).point(request.args.get("subject", ""))
    picture = point and point.place and _original(decision_id).close_up(point.place)
    return Response(jpeg(picture or abort(404), quality=92), mimetype="image/jpeg")


@_decision.get("/prices")
def prices(decision_id: str) -> str:
    audit, language = _workspace().audit(decision_id), _language()
    history = _workspace().history(audit.decision.text_of("company"))
    decisions = (audit.decision, *(decision for _, decision in history))
    groups = list(dict.fromkeys(f.group for decision in decisions for f in decision.select(Section.RATE) if f.group))
    group = request.args.get("group", next(iter(groups), ""))
    plots = plot.price_plots(history, group, language)
    address = f"/decision/{decision_id}"
    return render("prices", language, audit=audit, groups=groups, group=group, plots=plots, frame=plot, address=address)


@_decision.get("/next")
def next_decision(decision_id: str) -> ResponseReturnValue:
    waiting = [listing.id for listing in _workspace().listings() if listing.open_points]
    here = waiting.index(decision_id) if decision_id in waiting else len(waiting)
    later = waiting[here + 1 :] + waiting[:here]
    return redirect(f"/decision/{later[0]}" if later else "/")


@_decision.get("/download.<any(html, xlsx):form>")
def download(decision_id: str, form: str) -> Response:
    audit, language = _workspace().audit(decision_id), _language()
    if form == "html":
        content = report_html(audit, _workspace().source(decision_id, audit.extracted), language).encode()
    else:
        content = workbook_bytes([audit.decision], language)
    stem = "".join(filter(str.isprintable, PurePosixPath(audit.decision.source.name).stem))
    return send_file(io.BytesIO(content), as_attachment=True, download_name=f"{stem}.{form}")
