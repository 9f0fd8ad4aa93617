"""Printing a comparison: one ranking for each thing that totals cover, and a line for the rest."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

from extractor.calculator import Bill, Offer
from extractor.calculator.comparing import Unranked
from extractor.cli.views.statement import as_object, groups_of
from extractor.cli.views.terminal import say, say_table, warn

_WHY = {
    Unranked.NOT_IN_FORCE: "not in force",
    Unranked.PARTLY_IN_FORCE: "in force for part of the period",
    Unranked.FRAGMENT: "a change without its tariff",
    Unranked.COPY: "a second copy or undated",
    Unranked.OTHER_SECTOR: "of another sector",
    Unranked.NOT_PRICED: "not priced",
}
_HEADINGS = ("Company", "Document", "Gas", "Group", "Net zł", "Gross zł", "Basis")
_NUMERIC = ("", "Net zł", "Gross zł")


def show_ranking(offers: Sequence[Offer]) -> None:
    for covers, ranked in _rankings(offers).items():
        say(covers.capitalize() if " and " in covers else f"{covers.capitalize()} alone")
        rows = ([str(rank), *_row(offer, offer.bill)] for rank, offer in enumerate(ranked, 1) if offer.bill)
        _say_offers(["", *_HEADINGS], list(rows))
        say()
    if others := [[_WHY[o.unranked], *_row(o, o.bill), o.covers] for o in offers if o.bill and o.unranked]:
        _say_offers(["Not ranked", *_HEADINGS, "Covers"], others)
        say()
    with_a_rank = {id(offer.tariff) for offer in offers if offer.ranked}
    reasons = {id(offer.tariff): offer.unranked for offer in offers if id(offer.tariff) not in with_a_rank}
    counts = Counter(reasons.values())
    if counts:
        summary = ", ".join(f"{counts[reason]} {why}" for reason, why in _WHY.items() if reason in counts)
        say(f"Tariffs not ranked: {summary}.{'' if others else ' --all lists them.'}")


def _say_offers(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """Without a column that is empty, as that of the gas is in the other sectors."""
    filled = [place for place in range(len(headings)) if any(row[place] for row in rows)]
    shown = [headings[place] for place in filled]
    numeric = [place for place, heading in enumerate(shown) if heading in _NUMERIC]
    say_table(shown, ([row[place] for place in filled] for row in rows), numeric=numeric)


def warn_of_problems(offers: Sequence[Offer]) -> None:
    """One line for each tariff that has groups without a price."""
    problems: dict[int, list[str]] = defaultdict(list)
    for offer in offers:
        if offer.problem and offer.problem not in problems[id(offer.tariff)]:
            problems[id(offer.tariff)].append(offer.problem)
    for first, *others in problems.values():
        warn(f"Not priced: {first}" + (f" Other groups not priced: {len(others)}." if others else ""))


def offers_object(offers: Sequence[Offer]) -> dict[str, Any]:
    """`rank` counts among the offers that cover the same, and is null where `unranked` says why."""
    ranks = {id(offer): rank for ranked in _rankings(offers).values() for rank, offer in enumerate(ranked, 1)}
    return {
        "offers": [
            {
                **_identity(offer),
                "covers": offer.covers,
                "in_force": offer.in_force,
                "rank": ranks.get(id(offer)),
                "unranked": offer.unranked,
                **as_object(offer.bill),
            }
            for offer in offers
            if offer.bill
        ],
        "not_priced": [{**_identity(offer), "problem": offer.problem} for offer in offers if not offer.bill],
    }


def _rankings(offers: Sequence[Offer]) -> dict[str, list[Offer]]:
    """Full totals first."""
    rankings = defaultdict(list)
    for offer in offers:
        if offer.ranked:
            rankings[offer.covers].append(offer)
    return dict(
        sorted(rankings.items(), key=lambda ranking: (-ranking[0].count(" and "), ranking[0] == "distribution"))
    )


def _row(offer: Offer, bill: Bill) -> list[str]:
    return [*_identity(offer).values(), groups_of(bill), str(bill.net), str(bill.gross), bill.basis]


def _identity(offer: Offer) -> dict[str, str]:
    tariff = offer.tariff
    return {"company": tariff.decision.text_of("company"), "document": tariff.name, "gas_kind": offer.gas_kind}
