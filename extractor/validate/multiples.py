"""An `em` group, for charging stations, pays fixed multiples of its base group's rates."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

from extractor.law.national_rates import EM_MULTIPLES
from extractor.model import Decision, Section
from extractor.validate.objection import Check, Objection, Valued, amounts, last_place, least_trusted, printed

_SUFFIX = "em"
_SLACK = Decimal("1.5")  # in the last place, as both may be rounded from a finer figure
_SHARE_THAT_FITS = Decimal("0.75")


@dataclass(frozen=True)
class _Derived:
    rate: Valued
    base: Valued
    multiple: Decimal

    @property
    def fits(self) -> bool:
        return abs(self.rate.value - self.base.value * self.multiple) <= last_place(self.rate.value) * _SLACK


def check_multiples(decision: Decision) -> Iterator[Objection]:
    """Only where most of the tariff's `em` rates bear the multiples out."""
    derived = list(_derived_rates(decision))
    fitting = [one for one in derived if one.fits]
    if len(fitting) < len(derived) * _SHARE_THAT_FITS:
        return
    sound_bases = {one.base.figure.id for one in fitting}
    for one in (one for one in derived if not one.fits):
        figure, base = one.rate.figure, one.base.figure
        expected = (one.base.value * one.multiple).quantize(last_place(one.rate.value), ROUND_HALF_UP)
        message = (
            f"{figure.label} is {printed(figure)}, and {one.multiple} times the rate of {base.group} is {expected}."
        )
        if base.id in sound_bases:
            yield Objection(Check.EM_MULTIPLE, message, culprits=[figure], witnesses=[base], suggestion=expected)
        else:
            yield Objection(
                Check.EM_MULTIPLE, message, culprits=least_trusted((figure, base)), witnesses=[figure, base]
            )


def _derived_rates(decision: Decision) -> Iterator[_Derived]:
    rates = {rate.figure.id: rate for rate in amounts(decision.select(Section.RATE))}
    for rate in (rate for rate in rates.values() if rate.figure.group.endswith(_SUFFIX)):
        others, _, variant = rate.figure.qualifier.rpartition("+")
        of_base = rate.figure.model_copy(update={"group": rate.figure.group.removesuffix(_SUFFIX), "qualifier": others})
        base, multiple = rates.get(of_base.id), EM_MULTIPLES.get((rate.figure.item, variant))
        if base and multiple and base.figure.unit == rate.figure.unit:
            yield _Derived(rate, base, multiple)
