"""Heating minus exempt equals the excise, and gross equals net plus VAT."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from extractor.law.dated import in_force
from extractor.law.excise import HEATING_EXCISE, MJ_PER_KWH, NOMINAL_CALORIFIC_VALUE
from extractor.law.vat import VAT_ON_SERVICES, vat_on_energy
from extractor.model import Decision, Figure, Section, Sector, Unit, in_base_unit
from extractor.validate.objection import (
    Check,
    Objection,
    Valued,
    amounts,
    decided_on,
    family,
    grouped,
    is_protected,
    last_place,
    printed,
)

# In złoty: how closely the excise is known, and where it lies for the gases whose excise is not known.
_PRECISION = {Unit.ZL_PER_KWH: Decimal("0.000005"), Unit.ZL_PER_M3: Decimal("0.00008")}
_OTHER_GASES = {
    Unit.ZL_PER_KWH: (Decimal("0.0033"), Decimal("0.0052")),
    Unit.ZL_PER_M3: (Decimal("0.015"), Decimal("0.17")),
}


class _Pair(NamedTuple):
    """One group's price without excise and with it, in the same unit."""

    exempt: Valued
    taxed: Valued

    @property
    def gap(self) -> Decimal:
        return self.taxed.value - self.exempt.value

    @property
    def step(self) -> Decimal:
        return min(last_place(self.exempt.value), last_place(self.taxed.value))

    @property
    def figures(self) -> tuple[Figure, Figure]:
        return self.exempt.figure, self.taxed.figure

    def fits(self, excise: Decimal, base_unit: Unit) -> bool:
        """Whether the gap is this excise in złoty, rounded either way to the printed places."""
        gap, step = (in_base_unit(value, self.taxed.figure.unit) for value in (self.gap, self.step))
        if gap is None or step is None:
            return False
        error = abs(gap[0] - excise)
        return error < step[0] or error <= _PRECISION[base_unit]

    def describe(self) -> str:
        taxed = self.taxed.figure
        use = taxed.qualifier.split("+")[0]
        return (
            f"{taxed.group or 'The tariff'}: the {use} price {self.taxed.value} minus the exempt price "
            f"{self.exempt.value} is {self.gap} {taxed.unit}"
        )


def check_excise(decision: Decision) -> Iterator[Objection]:
    day = decided_on(decision)
    for pairs in _columns(decision, "heating"):
        lawful = []
        for pair in pairs:
            objection = _against_the_law(pair, day)
            if objection is None or not objection.culprits:
                lawful.append(pair)
            if objection:
                yield objection
        yield from _against_the_column(lawful)
    for pairs in _columns(decision, "engine"):
        yield from _against_the_column(pairs)


def prices_that_agree(decision: Decision) -> set[str]:
    """The ids of the prices whose gap is a known excise, which vouches for every digit of both."""
    pairs = (pair for column in _columns(decision, "heating") for pair in column)
    return {figure.id for pair in pairs if _against_the_law(pair, None) is None for figure in pair.figures}


def _columns(decision: Decision, use: str) -> list[list[_Pair]]:
    """The pairs of prices, gathered where they should all have the same gap."""

    def table(figure: Figure) -> tuple[object, ...]:
        return family(figure), is_protected(figure), figure.unit, figure.valid_from, figure.valid_to

    prices = amounts(decision.select(Section.RATE, "gas_price"))
    pairs = []
    for row in grouped(prices, lambda price: (price.figure.group, table(price.figure))).values():
        by_use = {price.figure.qualifier.split("+")[0]: price for price in row}
        if "exempt" in by_use and use in by_use:
            pairs.append(_Pair(by_use["exempt"], by_use[use]))
    return list(grouped(pairs, lambda pair: table(pair.taxed.figure)).values())


def _against_the_law(pair: _Pair, day: date | None) -> Objection | None:
    figure = pair.taxed.figure
    base = in_base_unit(pair.gap, figure.unit)
    if base is None or base[1] not in _PRECISION:
        return None
    gap, unit = base
    fitting = [
        (entry.start, kind)
        for entry in HEATING_EXCISE
        for kind, excise in entry.value.items()
        if pair.fits(_in_zloty(excise, kind, unit), unit)
    ]
    known_gas = figure.gas_kind in NOMINAL_CALORIFIC_VALUE
    if fitting:
        starts = _excises_near(day)
        if any(start in starts and (kind == figure.gas_kind or not known_gas) for start, kind in fitting):
            return None
        message = f"{pair.describe()}, which is the excise of another gas or year."
        return Objection(Check.EXCISE_GAP, message, witnesses=pair.figures)
    low, high = _OTHER_GASES[unit]
    if figure.gas_kind and not known_gas and low <= gap <= high:
        return None
    kind = figure.gas_kind if known_gas else "E"
    usual = (in_force(HEATING_EXCISE, day or date.max) or HEATING_EXCISE[0]).value[kind]
    message = f"{pair.describe()}, which fits no known excise (gas {kind}: {usual} gr/kWh). One of the two is wrong."
    return Objection(Check.EXCISE_GAP, message, culprits=pair.figures)


def _in_zloty(excise: Decimal, gas_kind: str, unit: Unit) -> Decimal:
    kwh = NOMINAL_CALORIFIC_VALUE[gas_kind] / MJ_PER_KWH if unit is Unit.ZL_PER_M3 else 1
    return excise / 100 * kwh


def _excises_near(day: date | None) -> set[date]:
    """A tariff may be drawn up under one excise and used under the next."""
    if day is None:
        return {entry.start for entry in HEATING_EXCISE}
    return {entry.start for near in _year_around(day) if (entry := in_force(HEATING_EXCISE, near))}


def _year_around(day: date) -> list[date]:
    ordinals = (day.toordinal() + shift for shift in range(-180, 366, 15))
    return [date.fromordinal(ordinal) for ordinal in ordinals if 1 <= ordinal <= date.max.toordinal()]


def _against_the_column(pairs: Sequence[_Pair]) -> Iterator[Objection]:
    if len(pairs) < 3:
        return
    usual, count = Counter(pair.gap for pair in pairs).most_common(1)[0]
    if count * 3 < len(pairs) * 2:
        return
    for pair in pairs:
        # Coarse prices are rounded one by one, so their gap may waver by a digit.
        slack = pair.step if pair.exempt.places < 3 else 0
        if abs(pair.gap - usual) > slack:
            message = f"{pair.describe()}, where the other groups have {usual}."
            yield Objection(Check.EXCISE_GAP, message, culprits=pair.figures)


def check_gross(decision: Decision) -> Iterator[Objection]:
    rates = _vat_rates_near(decided_on(decision), decision.sector)
    for figure, net in amounts(decision.figures):
        if figure.gross is None:
            continue
        step = last_place(figure.gross)
        if not any(abs(figure.gross - net * (100 + rate) / 100) < step for rate in rates):
            expected = (net * (100 + rates[0]) / 100).quantize(max(step, Decimal("1e-6")), ROUND_HALF_UP)
            message = (
                f"{figure.label}: {printed(figure)} plus {rates[0]} % VAT is {expected}, "
                f"and the gross figure is {figure.gross}. One of the two is wrong."
            )
            yield Objection(Check.GROSS_VAT, message, culprits=[figure])


def _vat_rates_near(day: date | None, sector: Sector) -> list[Decimal]:
    """Highest first."""
    if day is None:
        return sorted({entry.value for entry in vat_on_energy(sector)}, reverse=True)
    series = (vat_on_energy(sector), VAT_ON_SERVICES)
    return sorted({(in_force(one, near) or one[0]).value for one in series for near in _year_around(day)}, reverse=True)
