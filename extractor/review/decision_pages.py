"""The addresses of one decision. It is named by an id, so no address holds a path."""

import io
from pathlib import PurePosixPath

from flask import Blueprint, Response, abort, redirect, request, send_file
from flask.typing import ResponseReturnValue
from pydantic import ValidationError

from extractor.dataset.building import decision_key
from extractor.export.workbook import workbook_bytes
from extractor.model import Section
from extractor.review import forms
from extractor.review.actions import Action
from extractor.review.audit import Audit, FigurePoint
from extractor.review.context import language, page, workspace
from extractor.review.edits import GoldenEdit
from extractor.review.originals import Original
from extractor.review.overview_pages import prices_page
from extractor.review.pictures import jpeg
from extractor.review.relabelling import members_of, members_seen
from extractor.review.report import report_html

_LINES_AROUND = 60
_TYPING = ("add", "correct", "formula", "relabel")

pages = Blueprint("decision", __name__, url_prefix="/decision/<decision_id>")


@pages.before_request
def _known_decisions_only() -> None:
    if (request.view_args or {})["decision_id"] not in workspace():
        abort(404)


@pages.get("")
def desk(decision_id: str) -> str:
    audit = workspace().audit(decision_id)
    has_rates = any(figure.group for figure in audit.decision.select(Section.RATE))
    tables = audit.tables(language())
    return page("decision", audit=audit, tables=tables, has_rates=has_rates, address=f"/decision/{decision_id}")


@pages.get("/sheet")
def sheet(decision_id: str) -> str:
    audit = workspace().audit(decision_id)
    return page("sheet", audit=audit, tables=audit.tables(language()), address=f"/decision/{decision_id}")


@pages.get("/panel")
def panel(decision_id: str) -> str:
    audit = workspace().audit(decision_id)
    point = audit.point(request.args.get("subject", "")) or abort(404)
    source = workspace().source(decision_id, audit.extracted)
    place, original = point.place, source.original
    return page(
        "panel",
        audit=audit,
        point=point,
        source=source,
        page=request.args.get("page", place.page if place else 1, type=int),
        lines=original.lines(place, _LINES_AROUND) if original and place else [],
        correction=forms.correction(point.figure, audit.sector) if isinstance(point, FigurePoint) else None,
        address=f"/decision/{decision_id}",
    )


@pages.get("/forms/add")
def add_form(decision_id: str) -> str:
    audit = workspace().audit(decision_id)
    fields = forms.added_fields(audit.point(request.args.get("subject", "")), audit, language())
    return page("add", audit=audit, fields=fields, choices=forms.item_choices(audit))


@pages.get("/forms/relabel")
def relabel_form(decision_id: str) -> str:
    audit = workspace().audit(decision_id)
    points = members_of(audit, request.args.getlist("subject"))
    return page(
        "relabel",
        audit=audit,
        points=points,
        seen=members_seen(points),
        fields=forms.shared_fields(points, audit, language()),
        choices=forms.item_choices(audit, [points[0].figure.section]),
    )


@pages.get("/forms/formula")
def formula_form(decision_id: str) -> str:
    audit = workspace().audit(decision_id)
    point = audit.figures.get(request.args.get("subject", "")) or abort(404)
    fields = forms.formula_fields(point.figure, audit, language())
    return page("formula", audit=audit, point=point, fields=fields, units=forms.capacity_units(audit.sector))


@pages.post("/actions")
def act(decision_id: str) -> ResponseReturnValue:
    try:
        action = Action.model_validate(request.get_json())
    except ValidationError:
        abort(400)
    edit, audit = workspace().act(decision_id, action), workspace().audit(decision_id)
    typed = [
        audit.figures[entry.id] for entry in edit.added.figures if entry.value is not None and action.verb in _TYPING
    ]
    objected = [point for point in typed if point.is_objected_to]
    checks = dict.fromkeys(reason for point in objected for reason in point.figure.reasons)
    why = " ".join(language().term("reason", check) for check in checks)
    return {
        "change": edit.model_dump(mode="json"),
        "typed": next((point.id for point in (*objected, *typed)), None),
        "message": _receipt(action, edit, audit),
        "warning": why and language().say("saved.doubt", why),
    }


def _receipt(action: Action, edit: GoldenEdit, audit: Audit) -> str:
    words, entries = language(), edit.added.figures
    if action.verb in ("confirm_table", "relabel"):
        return words.say(f"saved.{action.verb}", sum(entry.verdict != "rejected" for entry in entries))
    if action.verb in ("confirm", "correct", "add"):
        value = f"{words.plain(entries[0].value)} {words.unit(entries[0].unit)}"
        return words.say("saved.value", words.figure_name(entries[0], audit.sector), value.strip())
    return words.say(f"saved.{action.verb}")


def _original(decision_id: str) -> Original:
    return workspace().source(decision_id, workspace().extracted(decision_id)).original or abort(404)


@pages.get("/pages/<int:number>/<any('0', '90', '180', '270'):turn>")
def page_picture(decision_id: str, number: int, turn: str) -> Response:
    """The panel adds the source's hash to this address, so a browser may keep the picture."""
    picture = jpeg(_original(decision_id).page(number, int(turn)))
    return Response(picture, mimetype="image/jpeg", headers={"Cache-Control": "private, max-age=3600"})


@pages.get("/close-up")
def close_up(decision_id: str) -> Response:
    point = workspace().audit(decision_id).point(request.args.get("subject", ""))
    picture = point and point.place and _original(decision_id).close_up(point.place)
    return Response(jpeg(picture or abort(404), quality=92), mimetype="image/jpeg")


@pages.get("/prices")
def prices(decision_id: str) -> str:
    """Every charge of one group of this decision's company."""
    decision = workspace().audit(decision_id).decision
    workspace().listings()
    key = decision_key(decision)
    holders = (
        tables
        for tables in workspace().snapshot().dataset.by_company
        if key in map(decision_key, tables.company.decisions)
    )
    company = next((tables.company.name for tables in holders), "")
    group = next((figure.group for figure in decision.select(Section.RATE) if figure.group), "")
    return prices_page({"company": company, "group": group, "charge": "", "customer": ""})


@pages.get("/next")
def next_decision(decision_id: str) -> ResponseReturnValue:
    waiting = [listing.id for listing in workspace().listings() if listing.progress.open]
    here = waiting.index(decision_id) if decision_id in waiting else len(waiting)
    later = waiting[here + 1 :] + waiting[:here]
    return redirect(f"/decision/{later[0]}" if later else "/")


@pages.get("/download.<any(html, xlsx):form>")
def download(decision_id: str, form: str) -> Response:
    audit = workspace().audit(decision_id)
    if form == "html":
        content = report_html(audit, workspace().source(decision_id, audit.extracted), language()).encode()
    else:
        content = workbook_bytes([audit.decision], language())
    stem = "".join(filter(str.isprintable, PurePosixPath(audit.decision.source.name).stem))
    return send_file(io.BytesIO(content), as_attachment=True, download_name=f"{stem}.{form}")
