"""What a decision says twice agrees, its dates follow in a possible order, and the clauses that it cites exist."""

import re
from collections.abc import Iterator
from datetime import date
from itertools import accumulate

from extractor.law.freeze import freeze_on
from extractor.model import Decision, Evidence, Figure, Section, value_text
from extractor.validate.objection import Check, Objection, is_whole_tariff

_REPEATED = {
    "case_number": (Check.ANNEX_STAMP, "case number"),
    "date": (Check.ANNEX_STAMP, "date"),
    "freeze_from": (Check.FREEZE_DATES, "first day of the freeze"),
    "freeze_until": (Check.FREEZE_DATES, "last day of the freeze"),
}
_EARLIER_AND_LATER = (
    ("amends_date", "date"),
    ("date", "bulletin_date"),
    ("date", "valid_until"),
    ("valid_from", "valid_until"),
    ("freeze_from", "freeze_until"),
)
_YEAR_IN_CASE_NUMBER = re.compile(r"[./]((?:199|20[0-9])[0-9])[./]")
_LONGEST_CASE_YEARS = 5


def check_repeats(decision: Decision) -> Iterator[Objection]:
    """Only notes: the decision's own heading prevails over a stamp, and the statute over a misprinted freeze."""
    for item, (check, name) in _REPEATED.items():
        figure = decision.fact(item)
        if figure is None or figure.value is None:
            continue
        for repeat in figure.repeats:
            if repeat.value and not _same_text(repeat.value, figure):
                place = "The annex's stamp" if check is Check.ANNEX_STAMP else _place(repeat.evidence)
                message = f"{place} gives the {name} as {repeat.value}. The decision's {figure.value} prevails."
                yield Objection(check, message, witnesses=[figure], places=[repeat.evidence])
        if check is Check.FREEZE_DATES and isinstance(figure.value, date) and not freeze_on(figure.value).price_cap:
            message = f"The {name} is given as {figure.value}, outside the statute's freeze. Bills follow the statute."
            yield Objection(check, message, witnesses=[figure])


def _place(evidence: Evidence) -> str:
    return f"Clause {evidence.clause}" if evidence.clause else f"Page {evidence.page}"


def _same_text(text: str, figure: Figure) -> bool:
    return "".join(text.split()).casefold() == "".join(value_text(figure.value).split()).casefold()


def check_date_order(decision: Decision) -> Iterator[Objection]:
    for items in _EARLIER_AND_LATER:
        earlier, later = map(decision.fact, items)
        first, last = map(decision.date_of, items)
        if earlier and later and first and last and first > last:
            yield _impossible(f"{earlier.label} is {first}, after {later.label}, {last}.", earlier, later)
    case, dated, day = decision.fact("case_number"), decision.fact("date"), decision.date_of("date")
    years = [int(year) for year in _YEAR_IN_CASE_NUMBER.findall(decision.text_of("case_number"))]
    if case and dated and day and years and not any(0 <= day.year - year <= _LONGEST_CASE_YEARS for year in years):
        yield _impossible(f"The case number is of {years[0]}, and the decision is dated {day}.", case, dated)
    for rate in decision.select(Section.RATE):
        if rate.valid_from and rate.valid_to and rate.valid_from > rate.valid_to:
            message = f"{rate.label} would apply from {rate.valid_from} back to {rate.valid_to}."
            yield Objection(Check.DATE_ORDER, message, culprits=[rate])


def _impossible(message: str, *figures: Figure) -> Objection:
    """The culprit is the figure that is doubted already, or else the one that no second place bears out."""
    doubted = [figure for figure in figures if not figure.trusted]
    alone = [figure for figure in figures if not any(_same_text(repeat.value, figure) for repeat in figure.repeats)]
    return Objection(Check.DATE_ORDER, message, culprits=doubted or alone, witnesses=figures)


def check_citations(decision: Decision) -> Iterator[Objection]:
    if not is_whole_tariff(decision):
        return  # an amendment cites the clauses of the tariff that it amends
    existing: set[str] = set()
    for clause in decision.clauses:
        existing.update(accumulate(clause.number.split("."), "{}.{}".format))
    citing = {
        clause: absent for clause in decision.clauses if (absent := [n for n in clause.cites if n not in existing])
    }
    if citing:
        numbers = ", ".join(clause.number for clause in citing)
        cited = ", ".join(dict.fromkeys(number for absent in citing.values() for number in absent))
        message = f"Clause {numbers} cites clause {cited}, which was not found in the tariff."
        yield Objection(Check.CITED_CLAUSE, message, places=[Evidence(page=c.page, clause=c.number) for c in citing])
