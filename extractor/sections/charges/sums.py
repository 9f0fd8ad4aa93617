"""The amounts in złoty that an entry states, each with the words that are its own."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from extractor.layout.shapes import is_blank_mark
from extractor.layout.span import Span
from extractor.model import Section, Unit
from extractor.polish.numbers import looks_numeric
from extractor.polish.units import find_units
from extractor.sections.common.amounts import amounts_in
from extractor.sections.common.entries import Entry
from extractor.sections.rates.meaning import is_gross
from extractor.sections.rates.twins import are_twins, pair_up

_FOR = re.compile(
    r"(?: netto)?(?: -)? (?:za|z tytu.u) (?!kazdy dzien|dzien|dojazd|czynno)"
    r"[^0-9;]{3,200}?(?=,? (?:oraz|a) [^;.]*[0-9] ?z|[;.]|,? (?:i )?[0-9]|$)"
)
_ADDED = re.compile(r"[^0-9]+(?:\+|\bplus|powiekszon\w{1,3} o) ?")


@dataclass(frozen=True)
class Sum:
    number: Span
    lead: Span  # the entry's words since the sum before
    gross: bool
    trail: Span = field(default_factory=Span)  # "za …" right after it
    headings: Sequence[Span] = ()


def sums_of(entry: Entry, section: Section | None) -> Iterator[Sum]:
    """Amounts in złoty. Where a table or a list is about charges, OCR may have lost or garbled the "zł"."""
    said: list[Span] = []
    for span, headings in entry.cells or [(entry.text, [])]:
        units = {mention.unit for heading in headings for mention in find_units(heading.text)}
        is_priced = Unit.ZL in units or (section is not None and not units and "," in span.text)
        if (
            entry.cells
            and is_priced
            and looks_numeric(span.text)
            and len(span.tokens) <= 2
            and not is_blank_mark(span.text)
            and "z" not in span.folded
        ):
            yield Sum(span, Span.join(said), is_gross(headings), headings=headings)
            continue
        start = 0
        for amount in amounts_in(span):
            is_added = (
                Unit.ZL in units and amount.end == len(span.text) and _ADDED.fullmatch(span.folded, 0, amount.start)
            )
            bare = (
                amount.mention is None
                and (is_added or re.search(r",\w{2}$", amount.number.text))
                and not re.match(r" ?(?:%|[km]pa|k\b)", span.folded[amount.end :])
            )
            if amount.unit is Unit.ZL or (bare and section and units <= {Unit.ZL}):
                trail = _FOR.match(span.folded, amount.end)
                end = trail.end() if trail else amount.end
                lead = Span.join([*said, span.cut(start, amount.start)])
                yield Sum(
                    amount.number,
                    lead,
                    is_gross(headings) if amount.gross is None else amount.gross,
                    span.cut(amount.end, end),
                    headings,
                )
                start, said = end, []
        said.append(span.cut(start))


def with_twins(sums: list[Sum]) -> list[Sum]:
    """Two amounts side by side, a rate of VAT apart, are net and gross."""
    if len(sums) != 2 or len(sums[1].lead.text) > 3 or any(found.gross for found in sums):
        return sums
    gross = pair_up([found.number for found in sums])[0][1] if are_twins(sums[0].number, sums[1].number) else None
    return [replace(found, gross=found.number is gross, lead=sums[0].lead) for found in sums]
