"""Entering a rate, wherever it was printed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from extractor.layout.span import Span
from extractor.model import FigureKey, Section, Unit
from extractor.sections.common.context import Tariff
from extractor.sections.common.ledger import Claim, stamped_words
from extractor.sections.common.passages import Passage
from extractor.sections.common.scope import Mention, area_of, gas_kind_of, is_frozen, period_of
from extractor.sections.common.vocabulary import any_says, says
from extractor.sections.rates.meaning import excise_uses

_GROUPLESS = ("gas_price_cap", "transmission_entry", "transmission_exit")


@dataclass(frozen=True)
class PrintedRate:
    number: Span
    item: str
    unit: Unit
    groups: Mention | None
    near: Sequence[Span]  # the words that belong to this figure alone: its headings, its phrase
    bands: Sequence[Span] = ()
    rests_on: Sequence[Span] = ()
    doubt: str = ""
    gross: bool = False
    use: str | None = None  # the excise treatment, where it is not for `near` to say
    area: str = ""
    earlier_bands: Sequence[Span] = ()
    among_frozen: bool = False  # its table or sentence marks some rates as frozen


def enter_rates(tariff: Tariff, passage: Passage, rates: Sequence[PrintedRate]) -> None:
    """Net figures first, so that each gross one finds its twin."""
    if any(is_frozen([*rate.near, *rate.bands], tariff.issued) for rate in rates):
        rates = [replace(rate, among_frozen=True) for rate in rates]
    for rate in sorted(_doubt_unmarked_prices(rates), key=lambda rate: rate.gross):
        for claim in _claims(tariff, passage, rate):
            if rate.gross:
                if net := tariff.ledger.figures.get(claim.key.id):
                    tariff.ledger.add_gross(net, claim.span)
                continue
            figure = tariff.ledger.add_amount(claim)
            if not figure.group and figure.item not in _GROUPLESS and "rate_without_group" not in figure.reasons:
                tariff.ledger.flag(figure, "rate_without_group", "the tariff does not say which group it is for")


def _doubt_unmarked_prices(rates: Sequence[PrintedRate]) -> list[PrintedRate]:
    """Beside a price for one excise use, a price for none has more likely lost its words."""
    prices = {id(r): r.use or excise_uses([*r.near, *r.bands]) for r in rates if r.item == "gas_price"}
    mixed = any(prices.values()) and not all(prices.values())
    doubt = "other prices here name their excise treatment, and this one does not"
    return [replace(rate, doubt=doubt) if mixed and not prices.get(id(rate), True) else rate for rate in rates]


def _claims(tariff: Tariff, passage: Passage, rate: PrintedRate) -> list[Claim]:
    own = [*rate.near, *rate.bands]
    # Where the table itself marks its frozen rates, an introduction about the freeze is about those alone.
    frozen = rate.item == "gas_price_cap" or is_frozen(
        own if rate.among_frozen else [*own, *passage.intro], tariff.issued
    )
    lead = [span for span in passage.intro[:2] if frozen or not says(span, "freeze.law", "freeze.customers")]
    first, last = _dates(tariff, [*own, *lead], frozen)
    uses = [""]
    if rate.item == "gas_price":
        stated = excise_uses(rate.near) or [
            use for use in excise_uses([*rate.bands, *passage.intro[:1]]) if _only(rate, passage)
        ]
        uses = [rate.use] if rate.use is not None else stated or [""]
    doubt = rate.doubt or ("its heading names several excise treatments" if len(uses) > 1 else "")
    doubt = doubt or (rate.groups.doubt if rate.groups else "")
    places = [*rate.near, *rate.bands, *rate.earlier_bands, *passage.intro, *passage.background]
    area = tariff.area(rate.area or area_of(places))
    key = FigureKey(section=Section.RATE, item=rate.item, area=area, valid_from=first, valid_to=last)
    claim = Claim(
        key,
        rate.number,
        passage.clause,
        rate.unit,
        [*rate.rests_on, stamped_words(own), *([rate.groups.span] if rate.groups else [])],
        doubt,
    )
    kind = gas_kind_of([*rate.near, *rate.bands])
    wider_kind = gas_kind_of(places)
    return [
        replace(
            claim,
            key=key.model_copy(
                update={
                    "group": group,
                    "qualifier": "+".join(filter(None, (use, "protected" if frozen else ""))),
                    "gas_kind": "" if rate.item == "gas_price_cap" else tariff.gas_kind(group, kind or wider_kind),
                }
            ),
        )
        for group in _groups(tariff, passage, rate)
        for use in uses
    ]


def _only(rate: PrintedRate, passage: Passage) -> bool:
    return len(excise_uses([*rate.bands, *passage.intro[:1]])) == 1


def _groups(tariff: Tariff, passage: Passage, rate: PrintedRate) -> Sequence[str]:
    if rate.groups:
        return rate.groups.symbols
    if rate.item in _GROUPLESS:
        return [""]
    known = list(tariff.groups.known)
    for_all = len(known) == 1 or any_says([*rate.near, *rate.bands, *passage.intro[:1]], "group.all")
    return known if known and for_all else [""]


def _dates(tariff: Tariff, context: Sequence[Span], frozen: bool) -> tuple[date | None, date | None]:
    found = period_of(context)
    first, last = found[0].days if found else (None, None)
    decided_first = tariff.freeze[0]
    misprinted = last and decided_first and last < decided_first
    return tariff.freeze if frozen and (not found or misprinted) else (first, last)
