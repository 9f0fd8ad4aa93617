"""The addresses that speak of the whole folder."""

import io
from collections.abc import Mapping
from datetime import date

from flask import Blueprint, Response, request, send_file

from extractor.dataset.building import decision_key, stated_end
from extractor.dataset.profiles import ANY_HOUSEHOLD, Profile, households, profiles_named
from extractor.dataset.rows import RateRow
from extractor.dataset.selecting import RateQuery, by_value, is_trusted, rate_detail
from extractor.dataset.sheets import archive_workbook
from extractor.errors import RequestError
from extractor.export.words import items_of
from extractor.model import Section
from extractor.review.context import asked_amount, asked_day, language, page, place_of, workspace
from extractor.review.overview.bills import BillForm
from extractor.review.overview.lapsing import lapsing, quarters
from extractor.review.overview.listing import AuditTally, Paged, chosen, facets
from extractor.review.overview.prices import price_histories
from extractor.review.typed import EntryError
from extractor.review.workspace import Snapshot

_MOST_PLOTS = 8
_YEARS = range(1900, 2200)

pages = Blueprint("overview", __name__)


def _snapshot() -> Snapshot:
    workspace().listings()
    return workspace().snapshot()


def _page_number() -> int:
    return request.args.get("page", 1, type=int)


@pages.get("/")
def decisions() -> str:
    listings = workspace().listings()
    found = chosen(listings, request.args)
    return page(
        "list",
        found=Paged(found, _page_number()),
        waiting=sum(bool(listing.progress.open) for listing in found),
        facets=facets(listings),
        tally=AuditTally.of(listings),
        lapsing=len(lapsing(workspace().snapshot().dataset, *quarters(date.today(), ahead=1))),
        this_year=date.today().year,
    )


@pages.get("/extraction")
def extraction() -> str:
    return page("extraction")


@pages.get("/prices")
def prices() -> str:
    return prices_page({})


def prices_page(defaults: Mapping[str, str]) -> str:
    """`charge` is `sector/item`, `customer` a profile, and `from` and `to` are years."""
    snapshot = _snapshot()
    rates = [row for tables in snapshot.dataset.by_company for row in tables.rates]
    charges = sorted(
        {(row.sector, row.item) for row in rates},
        key=lambda each: (each[0] != "gas", each[0], items_of(Section.RATE).index(each[1])),
    )
    asked = {"charge": "/".join(next(iter(charges), ())), "customer": ANY_HOUSEHOLD, **defaults, **request.args}
    of_charge = [row for row in rates if asked["charge"] in ("", f"{row.sector}/{row.item}")]
    fitting = {name for profiles in {row.profiles for row in of_charge} for name in profiles.split("; ")}
    profiles = {name: profile for name, profile in households().items() if name in fitting}
    if asked["customer"] not in profiles:  # it may be left over from another charge, and no household buys heat
        asked["customer"] = ANY_HOUSEHOLD if asked["customer"] and profiles else ""
    rows, problem = [], ""
    try:
        query = _rate_query(asked)
        rows = by_value(query.rows(snapshot.dataset), highest_first=asked.get("sort") != "lowest")
    except RequestError as error:
        query, problem = RateQuery(), str(error)

    def address(row: RateRow) -> str:
        return place_of(snapshot.listings[row.decision_key], row.figure_id)

    return page(
        "prices",
        asked=asked,
        problem=problem,
        charges=charges,
        qualifiers=sorted({row.qualifier for row in of_charge} - {""}) if asked["charge"] else [],
        profiles=profiles,
        companies=[tables.company.name for tables in snapshot.dataset.by_company if tables.rates],
        found=Paged(rows, _page_number()),
        left_out=sum(not (is_trusted(row) and row.valid_from) for row in rows),
        histories=price_histories(rows, query.first, query.last)[:_MOST_PLOTS],
        address=address,
        rate_detail=rate_detail,
    )


def _rate_query(asked: Mapping[str, str]) -> RateQuery:
    sector, _, item = asked["charge"].partition("/")
    first, last = (request.args.get(name, type=int) for name in ("from", "to"))
    customers = profiles_named(asked["customer"]) if asked["customer"] else []
    if (annual_kwh := asked_amount("annual_kwh")) is not None:
        customers = [Profile(annual_kwh=annual_kwh)]
    return RateQuery(
        first=date(first, 1, 1) if first in _YEARS and first else None,
        last=date(last, 12, 31) if last in _YEARS and last else None,
        company=asked.get("company", "").strip(),
        sector=sector,
        group=asked.get("group", "").strip(),
        item=item,
        qualifier=asked.get("qualifier", ""),
        customers=customers,
    )


@pages.get("/expiring")
def expiring() -> str:
    snapshot, today = _snapshot(), date.today()
    spans = {
        "this": quarters(today, ahead=0),
        "next": quarters(today, ahead=1),
        "year": quarters(today, ahead=1, count=4),
    }
    first, last = asked_day("from") or spans["next"][0], asked_day("to") or spans["next"][1]
    return page(
        "expiring",
        first=first,
        last=last,
        spans=spans,
        found=Paged(lapsing(snapshot.dataset, first, last), _page_number()),
        endless=sum(row.valid_to is None for tables in snapshot.dataset.by_company for row in tables.tariffs),
        listings=snapshot.listings,
        stated_end=stated_end,
    )


@pages.get("/bill")
def bill() -> str:
    form = BillForm(request.args, _snapshot(), language())
    ranking, problem = None, ""
    try:
        ranking = form.ranking()
    except RequestError as error:
        problem = form.worded(str(error))
    except EntryError as error:
        problem = language().say(f"fault.{error}")
    return page("bill", form=form, asked=form.fields, ranking=ranking, problem=problem)


@pages.get("/audit")
def audit() -> str:
    snapshot = _snapshot()
    companies = [
        (tables.company, AuditTally.of([snapshot.listings[decision_key(each)] for each in tables.company.decisions]))
        for tables in snapshot.dataset.by_company
    ]
    companies.sort(key=lambda pair: (-pair[1].progress.open, pair[1].progress.confirmed - pair[1].progress.figures))
    return page("audit", tally=AuditTally.of(list(snapshot.listings.values())), found=Paged(companies, _page_number()))


@pages.get("/download.xlsx")
def download() -> Response:
    content = archive_workbook(_snapshot().dataset, language())
    return send_file(io.BytesIO(content), as_attachment=True, download_name="taryfa.xlsx")
