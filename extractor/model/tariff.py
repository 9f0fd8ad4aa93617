"""The typed tariff: a decision's figures by what they mean. It is a view, and is not stored."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Self

from extractor.model.base import Record
from extractor.model.figure import Figure
from extractor.model.tariff_figures import AmountFigure, DateFigure, FigureList, TextFigure, typed_figure
from extractor.model.vocabulary import Section, Sector

_BAND_ITEMS = ("lump_sum", "per_capacity", "capacity_offset", "per_metre")


class TariffCompany(Record):
    name: TextFigure | None = None
    seat: TextFigure | None = None


class TariffValidity(Record):
    """What the decision itself states. `taryfa tariff` works out the days from these and from later decisions."""

    decided_on: DateFigure | None = None
    published_on: DateFigure | None = None
    valid_from: DateFigure | None = None
    valid_until: DateFigure | None = None
    months: AmountFigure | None = None


class GroupCriteria(FigureList):
    """Who belongs to a group. A minimum excludes its own value, and a maximum includes it."""

    @property
    def capacity_min(self) -> AmountFigure | None:
        return self.get("capacity_min")

    @property
    def capacity_max(self) -> AmountFigure | None:
        return self.get("capacity_max")

    @property
    def annual_min(self) -> AmountFigure | None:
        return self.get("annual_min")

    @property
    def annual_max(self) -> AmountFigure | None:
        return self.get("annual_max")


class TariffGroup(Record):
    symbol: str
    gas_kind: str = ""
    """Empty where the tariff does not say."""
    criteria: GroupCriteria
    rates: FigureList

    def rate(
        self, item: str, qualifier: str = "", *, area: str = "", gas_kind: str = "", on: date | None = None
    ) -> AmountFigure:
        """Raises `KeyError` unless exactly one rate fits. `on` chooses among rates with dates of their own."""
        if rate := self.rates.get(item, qualifier, area=area, gas_kind=gas_kind, on=on):
            return rate
        raise self.rates.missing(item, qualifier)


class ConnectionBand(Record):
    """The fee is `lump_sum + per_capacity × (capacity − capacity_offset) + per_metre × the metres not included`."""

    name: str
    """The upper capacity or `inf`, a diameter such as `DN25`, or a kind of line. Empty where there is one band."""
    area: str = ""
    gas_kind: str = ""
    lump_sum: AmountFigure | None = None
    per_capacity: AmountFigure | None = None
    capacity_offset: AmountFigure | None = None
    per_metre: AmountFigure | None = None

    @property
    def up_to(self) -> Decimal | None:
        """The upper capacity, in a band that is told by capacity."""
        return upper_bound(self.name)


class Tariff(Record):
    """An amendment's tariff holds only what the amendment changes."""

    sector: Sector
    company: TariffCompany
    validity: TariffValidity
    groups: dict[str, TariffGroup]
    common_rates: FigureList
    """The rates that name no group, such as a statutory fee."""
    credits: FigureList
    fees: FigureList
    connection_bands: tuple[ConnectionBand, ...]
    connection: FigureList
    """What holds beside the bands, such as the `included_length`."""
    gas: FigureList
    quality: FigureList
    overrun: FigureList
    illegal_use: FigureList
    coefficients: FigureList

    @classmethod
    def of(cls, figures: Iterable[Figure], sector: Sector) -> Self:
        sections: dict[Section, list[Figure]] = defaultdict(list)
        for figure in figures:
            sections[figure.section].append(typed_figure(figure))
        facts = {figure.item: figure for figure in reversed(sections[Section.DECISION])}
        validity = {"decided_on": "date", "published_on": "bulletin_date", "months": "validity_months"}
        connection = sections[Section.CONNECTION]
        return cls(
            sector=sector,
            company=TariffCompany.model_validate({"name": facts.get("company"), "seat": facts.get("seat")}),
            validity=TariffValidity.model_validate(
                {name: facts.get(validity.get(name, name)) for name in TariffValidity.model_fields}
            ),
            groups=_groups(sections[Section.GROUP], sections[Section.RATE]),
            common_rates=FigureList.of(rate for rate in sections[Section.RATE] if not rate.group),
            credits=FigureList.of(sections[Section.CREDIT]),
            fees=FigureList.of(sections[Section.FEE]),
            connection_bands=_bands([figure for figure in connection if figure.item in _BAND_ITEMS]),
            connection=FigureList.of(figure for figure in connection if figure.item not in _BAND_ITEMS),
            gas=FigureList.of(sections[Section.GAS]),
            quality=FigureList.of(sections[Section.QUALITY]),
            overrun=FigureList.of(sections[Section.OVERRUN]),
            illegal_use=FigureList.of(sections[Section.ILLEGAL_USE]),
            coefficients=FigureList.of(sections[Section.COEFFICIENT]),
        )


def upper_bound(qualifier: str) -> Decimal | None:
    """A qualifier that names a band by its upper bound, as a number."""
    return Decimal(qualifier) if qualifier == "inf" or qualifier.replace(".", "", 1).isdecimal() else None


def _groups(criteria: Sequence[Figure], rates: Sequence[Figure]) -> dict[str, TariffGroup]:
    members: dict[str, list[Figure]] = defaultdict(list)
    for figure in (*rates, *criteria):
        members[figure.group].append(figure)
    return {
        symbol: TariffGroup(
            symbol=symbol,
            gas_kind=next((figure.gas_kind for figure in own if figure.gas_kind), ""),
            criteria=GroupCriteria.of(figure for figure in own if figure.section is Section.GROUP),
            rates=FigureList.of(figure for figure in own if figure.section is Section.RATE),
        )
        for symbol, own in members.items()
        if symbol
    }


def _bands(figures: Sequence[Figure]) -> tuple[ConnectionBand, ...]:
    parts: dict[tuple[str, str, str], dict[str, Figure]] = defaultdict(dict)
    for figure in figures:
        parts[figure.qualifier, figure.area, figure.gas_kind].setdefault(figure.item, figure)
    return tuple(
        ConnectionBand.model_validate({"name": name, "area": area, "gas_kind": gas_kind, **own})
        for (name, area, gas_kind), own in parts.items()
    )
