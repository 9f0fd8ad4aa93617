"""The amounts in złoty that an entry states, each with the words that are its own."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from extractor.layout.shapes import is_blank_mark
from extractor.layout.span import Span
from extractor.model import FigureKey, Unit
from extractor.polish.measures import measure_after
from extractor.polish.numbers import looks_numeric
from extractor.polish.units import find_units
from extractor.sections.charges.entering import as_description
from extractor.sections.common.amounts import Amount, amounts_in
from extractor.sections.common.entries import Entry
from extractor.sections.common.ledger import Claim
from extractor.sections.common.nearby import first_words, last_words, words_before
from extractor.sections.common.vocabulary import locate, says
from extractor.sections.rates.meaning import is_gross
from extractor.sections.rates.twins import are_twins, pair_up

_SUM_UNITS = (Unit.ZL, "zł/h")
_GROSZE = re.compile(r",\w{2}$")
_CLAUSE_END = re.compile(r"[;.0-9]|$")
_DIGIT = re.compile("[0-9]")
_STACKED = re.compile(r"([0-9]+,[0-9]{2})(?: z.)? ([0-9][0-9 ]{0,5},[0-9]{2})")
_SHORTEST_DESCRIPTION = 25
_MOST_WORDS_IN_AMOUNT = 2
_LONGEST_PURPOSE = 200


@dataclass(frozen=True)
class Sum:
    number: Span
    lead: Span  # the entry's words since the sum before
    gross: bool
    purpose: Span = field(default_factory=Span)  # "za …" right after it
    after: Span = field(default_factory=Span)  # its cell's or sentence's words up to the next sum
    headings: Sequence[Span] = ()
    unit: Unit = Unit.ZL


def sums_of(entry: Entry, *, among_charges: bool) -> Iterator[Sum]:
    """Among charges, an amount needs no "zł" of its own."""
    said: list[Span] = []
    for span, headings in _distinct_cells(entry) or [(entry.text, [])]:
        units = {mention.unit for heading in headings for mention in find_units(heading.text)}
        is_priced = Unit.ZL in units or (among_charges and not units and "," in span.text)
        if entry.cells and is_priced and _is_bare_number(span):
            yield Sum(span, Span.join(said), is_gross(headings), headings=headings)
            continue
        may_be_bare = among_charges and units <= {Unit.ZL}
        amounts = [
            amount
            for amount in amounts_in(span)
            if amount.unit in _SUM_UNITS or (may_be_bare and _is_bare_sum(span, amount, Unit.ZL in units))
            if not says(words_before(span, amount.start, 2), "charge.threshold")
        ]
        start = 0
        for amount, following in zip(amounts, [*amounts[1:], None], strict=False):
            after = span.cut(amount.end, following.start if following else None)
            purpose = _purpose(after, is_last=following is None)
            gross = is_gross(headings) if amount.gross is None else amount.gross
            lead = Span.join([*said, span.cut(start, amount.start)])
            yield Sum(amount.number, lead, gross, purpose, after, headings, amount.unit or Unit.ZL)
            start, said = span.text.index(purpose.text, amount.end) + len(purpose.text), []
        said.append(span.cut(start))


def _distinct_cells(entry: Entry) -> list[tuple[Span, list[Span]]]:
    """A cell that spans several columns has only the headings that they share."""
    cells: dict[Span, list[Span]] = {}
    for span, headings in entry.cells:
        cells[span] = [heading for heading in cells.get(span, headings) if heading in headings]
    return list(cells.items())


def _is_bare_number(span: Span) -> bool:
    is_short = len(span.tokens) <= _MOST_WORDS_IN_AMOUNT and "z" not in span.folded
    return is_short and looks_numeric(span.text) and not is_blank_mark(span.text)


def _is_bare_sum(span: Span, amount: Amount, headed_zloty: bool) -> bool:
    """It has grosze and no unit, or it ends a cell such as "the meter's price + 68"."""
    if amount.mention or measure_after(span.folded, amount.end):
        return False
    before = span.cut(0, amount.start)
    ends_cell = amount.end == len(span.text) and not _DIGIT.search(before.text)
    return bool(_GROSZE.search(amount.number.text)) or (headed_zloty and ends_cell and ends_in_plus(before))


def ends_in_plus(lead: Span) -> bool:
    return lead.text.endswith("+") or says(last_words(lead, 3), "charge.plus")


def _purpose(after: Span, *, is_last: bool) -> Span:
    """The "za …" that follows an amount, up to the end of its clause."""
    opening = first_words(after, 5)
    place = locate(opening, "charge.for")
    if place is None or _has_words(opening.cut(0, place[0])) or says(opening, "charge.for_each"):
        return Span()
    end = _CLAUSE_END.search(after.text, place[1])
    clause = after.cut(0, end.start() if end else None)
    if not is_last and len(clause.text) == len(after.text):  # the rest leads to the next amount
        joint = locate(clause, "charge.next_one")
        clause = clause.cut(0, joint[0]) if joint else clause
    return clause if len(clause.text) <= _LONGEST_PURPOSE else Span()


def _has_words(span: Span) -> bool:
    return any(character.isalpha() for character in span.text) and not says(span, "vat.net")


def net_and_gross(sums: list[Sum]) -> list[tuple[Sum, Sum | None]]:
    """Each net sum with its gross twin. Where all are gross, they stand alone."""
    sums = _with_unlabelled_twins(_without_tax(sums))
    nets = [found for found in sums if not found.gross]
    twins = [found for found in sums if found.gross]
    return list(zip(nets, twins, strict=True)) if len(nets) == len(twins) else [(found, None) for found in nets or sums]


def _without_tax(sums: list[Sum]) -> list[Sum]:
    """In "36,90 zł (w tym VAT 6,90 zł)" the second is no charge, and the first is gross."""
    kept: list[Sum] = []
    for found in sums:
        if kept and says(last_words(found.lead, 5), "charge.tax_within"):
            kept[-1] = replace(kept[-1], gross=True)
        else:
            kept.append(found)
    return kept


def _with_unlabelled_twins(sums: list[Sum]) -> list[Sum]:
    """Two amounts side by side, a rate of VAT apart, are net and gross."""
    if len(sums) != 2 or any(found.gross for found in sums):
        return sums
    first, second = sums
    is_beside = len(second.lead.tokens) <= 1 and not _has_words(second.lead)
    is_restated = says(last_words(second.lead, 2), "charge.that_is")
    if not ((is_beside or is_restated) and are_twins(first.number, second.number)):
        return sums
    gross = pair_up([first.number, second.number])[0][1]
    return [replace(found, gross=found.number is gross, lead=first.lead) for found in sums]


def claim_of(entry: Entry, found: Sum, key: FigureKey) -> Claim:
    if found.gross:
        doubt = "it is printed with VAT only"
    else:
        doubt = "two rows may have run together" if any(_is_stacked(span) for span, _ in entry.cells) else ""
    words = found.lead if len(found.lead.text) > _SHORTEST_DESCRIPTION else entry.text
    description = as_description(entry.parent, words)
    return Claim(key, found.number, entry.passage.clause, found.unit, doubt=doubt, description=description)


def _is_stacked(cell: Span) -> bool:
    stacked = _STACKED.search(cell.folded)
    return stacked is not None and not are_twins(cell.cut(*stacked.span(1)), cell.cut(*stacked.span(2)))
