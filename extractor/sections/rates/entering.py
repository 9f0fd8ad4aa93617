"""Entering rates, wherever they were printed: for which groups, where and when each holds."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import product

from extractor.layout.document import Paragraph
from extractor.layout.span import Span
from extractor.model import FigureKey, Section, Sector
from extractor.sections.common.areas import area_of
from extractor.sections.common.context import TariffText
from extractor.sections.common.ledger import Claim, stamped_words
from extractor.sections.common.passages import Passage
from extractor.sections.common.scope import gas_kind_of, is_frozen, mentions_freeze, period_of
from extractor.sections.common.vocabulary import any_says
from extractor.sections.rates.printed import PrintedRate
from extractor.sections.rates.qualifying import QualifiedRate, parts_named, qualifiers_of, read_parts, tell_apart

_REACH_OF_A_CAPTION = 2


def qualify(tariff: TariffText, passage: Passage, rates: Sequence[PrintedRate]) -> Iterator[QualifiedRate]:
    """The rates of one table or sentence, once for each of their groups."""
    # Where the table itself marks its frozen rates, an introduction about the freeze is about those alone.
    marks_frozen = tariff.sector is Sector.GAS and any(is_frozen(_own(rate), tariff.issued) for rate in rates)
    for rate in rates:
        qualifiers = qualifiers_of(rate)
        by_law = {}
        for qualifier in (qualifier for qualifier in qualifiers if qualifier.read_from == "law"):
            words = _own(rate) if marks_frozen else [*_own(rate), *passage.intro]
            if rate.item.national or is_frozen(words, tariff.issued):
                by_law[qualifier.name] = next(iter(qualifier.choices))
        area = "" if _is_for_all(rate) else rate.area or area_of(_around(rate, passage), tariff.sector)
        for group in _groups(tariff, passage, rate):
            read = {q.name: found for q in qualifiers if (found := read_parts(q, rate, passage, group))}
            doubt = next((f"its words name more than one {name}" for name in read if len(read[name]) > 1), "")
            for parts in product(*read.values()):
                yield QualifiedRate(rate, passage, group, area, by_law | dict(zip(read, parts, strict=True)), doubt)


def enter_rates(tariff: TariffText, rates: Sequence[QualifiedRate]) -> None:
    """Net figures first, so that each gross one finds its twin, and those with a unit before those without."""
    tell_apart(rates)
    ledger = tariff.ledger
    restated: set[Passage] = set()
    for rate in sorted(rates, key=lambda rate: (rate.printed.gross, not rate.printed.unit)):
        claim = _claim(tariff, rate)
        earlier = ledger.figures.get(claim.key.id)
        if earlier and earlier.unit and not (claim.unit or rate.printed.gross):
            continue  # too weak to cast doubt on that one, so the sweep reports it
        if earlier and (_adds_excise(rate) or (rate.printed.gross and rate.passage in restated)):
            restated.add(rate.passage)
            ledger.dismiss(claim.span)
        elif rate.printed.gross:
            if earlier:
                ledger.add_gross(earlier, claim.span)
        else:
            figure = ledger.add_amount(claim)
            if _lacks_group(tariff, rate) and "rate_without_group" not in figure.reasons:
                ledger.flag(figure, "rate_without_group", "the tariff does not say which group it is for")


def _own(rate: PrintedRate) -> list[Span]:
    return [*rate.near, *rate.bands]


def _around(rate: PrintedRate, passage: Passage) -> list[Span]:
    return [*_own(rate), *rate.earlier_bands, *passage.intro, *passage.background]


def _is_for_all(rate: PrintedRate) -> bool:
    """The law sets it for the whole country, and not by group."""
    return rate.item.national and not rate.item.grouped


def _adds_excise(rate: QualifiedRate) -> bool:
    """A seller may print its prices again with excise, for consumers. Those are not the tariff's."""
    words = [*rate.printed.near, *rate.passage.intro[:1]]
    return "excise" not in rate.printed.item.qualifiers and any_says(words, "rate.with_excise")


def _lacks_group(tariff: TariffText, rate: QualifiedRate) -> bool:
    is_for_named = any(q.for_no_group and q.name in rate.parts for q in qualifiers_of(rate.printed))
    return not rate.group and rate.printed.item.grouped and not (is_for_named or tariff.has_no_groups)


def _claim(tariff: TariffText, rate: QualifiedRate) -> Claim:
    printed, passage = rate.printed, rate.passage
    frozen = any(q.read_from == "law" and q.name in rate.parts for q in qualifiers_of(printed))
    # The dates of the freeze are not those of the rates beside it.
    lead = [span for span in passage.intro[:_REACH_OF_A_CAPTION] if frozen or not mentions_freeze(span, tariff.issued)]
    first, last = _dates(tariff, [*_own(printed), *lead], frozen)
    gas_kind = ""
    if tariff.sector is Sector.GAS and not _is_for_all(printed):
        gas_kind = tariff.gas_kind(rate.group, gas_kind_of(_own(printed)) or gas_kind_of(_around(printed, passage)))
    key = FigureKey(
        section=Section.RATE,
        item=printed.item.name,
        group=rate.group,
        qualifier=rate.qualifier,
        area=rate.area,
        gas_kind=gas_kind,
        valid_from=first,
        valid_to=last,
    )
    groups = printed.groups if rate.group else None
    rests_on = [*printed.rests_on, stamped_words(_own(printed)), *([groups.span] if groups else [])]
    doubt = printed.doubt or rate.doubt or (groups.doubt if groups else "")
    # Heat has no pattern for its symbols, so one that stands nowhere as a name may be a piece of another.
    if tariff.sector is Sector.HEAT and rate.group and rate.group not in tariff.groups.known:
        doubt = doubt or f"the tariff defines no group {rate.group}"
    return Claim(key, printed.number, passage.clause, printed.unit, rests_on, doubt)


def _groups(tariff: TariffText, passage: Passage, rate: PrintedRate) -> Sequence[str]:
    if _is_for_all(rate):
        return [""]
    if rate.groups:
        return [member for symbol in rate.groups.symbols for member in tariff.groups.members(symbol)]
    known = list(tariff.groups.known) if rate.item.grouped else []
    if any(qualifier.for_no_group and parts_named(qualifier, rate.near) for qualifier in qualifiers_of(rate)):
        return [""]
    is_national = rate.item.national and isinstance(passage.block, Paragraph)
    for_all = len(known) == 1 or is_national or any_says([*_own(rate), *passage.intro[:1]], "group.all")
    return known if known and for_all else [""]


def _dates(tariff: TariffText, context: Sequence[Span], frozen: bool) -> tuple[date | None, date | None]:
    found = period_of(context)
    first, last = found[0].days if found else (None, None)
    decided_first = tariff.freeze[0]
    misprinted = last and decided_first and last < decided_first
    return tariff.freeze if frozen and (not found or misprinted) else (first, last)
