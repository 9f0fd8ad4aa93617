"""Heat connections: a rate for each metre, by the pipe's diameter."""

import re
from collections.abc import Sequence
from itertools import pairwise

from extractor.layout.document import Paragraph, Table
from extractor.layout.shapes import is_blank_mark, is_value
from extractor.layout.span import Span
from extractor.model import Figure, FigureKey, Section, Unit
from extractor.sections.charges.connection.bands import without_unit
from extractor.sections.charges.entering import as_description, numbered
from extractor.sections.common.amounts import Amount, amounts_in
from extractor.sections.common.context import TariffText
from extractor.sections.common.entries import lines_of
from extractor.sections.common.ledger import Claim
from extractor.sections.common.nearby import shares_of
from extractor.sections.common.passages import Passage, Spot, sentences, spots_of
from extractor.sections.common.vocabulary import any_says
from extractor.sections.rates.meaning import is_gross
from extractor.sections.rates.twins import are_twins

_PIPES = r"(?:2 ?[x×*] ?)?"  # a connection is two pipes
_SIGN = r"(?:\b(?:x?dn|fi)\.?|[øφ∅⌀ϕ]|(?<![^ x×*(])[0o](?=[1-9][0-9]))"  # a scan's Ø may be read as 0 or O
_SIZE = r"([1-9][0-9]{1,2})(?![0-9]|,[0-9])(?: ?/ ?[0-9]{2,3})?"  # after the stroke, that of the insulation
_MARKED = re.compile(rf"{_PIPES}{_SIGN} ?=? ?{_PIPES}{_SIZE}|(?<![0-9,]){_PIPES}{_SIZE} ?mm\b")
_ENDS_IN_SIGN = re.compile(rf"(?:{_SIGN}|2 ?[x×*])$")
_SIGNED = re.compile(rf"{_SIGN}|[0-9] ?mm\b")
_PER_METRE = FigureKey(section=Section.CONNECTION, item="per_metre")
_BARE = re.compile(rf"(?<![0-9,/]){_PIPES}0?{_SIZE}")


def parse_by_diameter(tariff: TariffText) -> None:
    for passage in tariff.passages:
        around = [passage.own_text, *passage.intro[:2], *passage.background[:1]]
        if not any_says(around, "topic.connection", "connection.diameter"):
            continue
        block = passage.block
        if isinstance(block, Table):
            _parse_table(tariff, passage, block)
        elif isinstance(block, Paragraph) and _SIGNED.search(block.span.folded):
            for sentence in sentences(block.span):
                _parse_text(tariff, passage, sentence, is_titled=False)
        else:
            for line in lines_of(passage):
                _parse_text(tariff, passage, line, is_titled=any_says(around[:2], "connection.diameter"))


def _parse_table(tariff: TariffText, passage: Passage, table: Table) -> None:
    latest: dict[Span, list[Figure]] = {}  # by the diameter's label
    for spot in spots_of(table):
        cell = spot.cell.span
        label = _label(table, spot)
        if not label or not spot.column or not is_value(cell.text) or is_blank_mark(cell.text):
            continue
        if is_gross(spot.near) and label in latest:
            for figure in latest[label]:
                tariff.ledger.add_gross(figure, without_unit(cell))
        else:
            doubt = "it is printed with VAT only" if is_gross(spot.near) else ""
            words = [span for span in (*spot.row.bands, *spot.near) if span is not label]
            latest[label] = _enter(tariff, passage, label, without_unit(cell), words, doubt)


def _label(table: Table, spot: Spot) -> Span:
    """The cell or heading that gives a cell's diameter. Empty too for that cell itself."""
    for column in range(spot.column, -1, -1):
        span = spot.row.cells[column].merged().span
        if _MARKED.search(span.folded) or (_is_diameters(table.headings[column][:2], span)):
            return Span() if column == spot.column else span
    for row in table.rows[: spot.number]:  # diameters across the top
        span = row.cells[spot.column].span
        if _MARKED.search(span.folded) or _is_diameters([row.cells[0].span], span):
            return Span() if row is spot.row else span
    titled = any_says([table.heading], "connection.diameter")
    bare = (span for span in spot.headings if titled and _BARE.fullmatch(span.folded))
    return next((span for span in spot.headings if _MARKED.search(span.folded)), None) or next(bare, Span())


def _is_diameters(titles: Sequence[Span], span: Span) -> bool:
    is_titled = any_says(titles, "connection.diameter") and not any_says(titles[:1], "group.price")
    return is_titled and "," not in span.text.replace(", ", " ") and bool(_BARE.search(span.folded))


def _parse_text(tariff: TariffText, passage: Passage, text: Span, *, is_titled: bool) -> None:
    """`DN 25 – 145,00 zł/m`, `145,00 zł/m dla DN 25`, or the rows of a table that has lost its columns."""
    amounts = [amount for amount in amounts_in(text) if _may_be_rate(amount)]
    twins = {net: gross for net, gross in pairwise(amounts) if _is_gross_twin(text, net, gross)}
    nets = [amount for amount in amounts if amount not in twins.values()]
    label_first = is_titled and not _SIGNED.search(text.folded)
    places = [(net.start, twins.get(net, net).end) for net in nets]
    shares = shares_of(text, places, lambda lead: label_first or _SIGNED.search(lead.folded))
    for net, words in zip(nets, shares, strict=True):
        label, number = _parted(words, net.number)
        if _MARKED.search(label.folded) or (is_titled and _BARE.fullmatch(label.folded.rstrip(" -"))):
            for figure in _enter(tariff, passage, label, number, [label]):
                if net in twins:
                    tariff.ledger.add_gross(figure, twins[net].number)
        elif len(nets) == 1 and net.unit is Unit.ZL_PER_METRE:  # one rate for every diameter
            key = numbered(tariff, _PER_METRE, net.number)
            tariff.ledger.add_amount(Claim(key, net.number, passage.clause, net.unit, description=as_description(text)))


def _may_be_rate(amount: Amount) -> bool:
    return amount.unit in (Unit.ZL, Unit.ZL_PER_METRE) if amount.mention else "," in amount.number.text


def _is_gross_twin(text: Span, net: Amount, gross: Amount) -> bool:
    between = text.cut(net.end, gross.start)
    is_beside = len(between.tokens) <= 3 and not _SIGNED.search(between.folded)
    return is_beside and (bool(gross.gross) or are_twins(_parted(Span(), net.number)[1], gross.number))


def _parted(before: Span, number: Span) -> tuple[Span, Span]:
    """In `DN 25 145,00` the 25 is the diameter, and no thousands."""
    head, space, _ = number.text.partition(" ")
    awaits_size = not before or _ENDS_IN_SIGN.search(before.folded)
    if space and len(head) > 1 and awaits_size:
        return Span.join([before, number.cut(0, len(head))]), number.cut(len(head))
    return before, number


def _enter(
    tariff: TariffText, passage: Passage, label: Span, number: Span, words: Sequence[Span], doubt: str = ""
) -> list[Figure]:
    first = _MARKED.search(label.folded)
    sizes = _BARE.findall(label.folded, first.start() if first else 0)
    tariff.ledger.dismiss(label)
    figures = []
    for size in dict.fromkeys(sizes):
        key = numbered(tariff, _PER_METRE.model_copy(update={"qualifier": f"DN{size}"}), number)
        claim = Claim(key, number, passage.clause, Unit.ZL_PER_METRE, [label], doubt, as_description(*words))
        figures.append(tariff.ledger.add_amount(claim))
    return figures
