"""What the law adds to a bill, and what it may have changed without the tariff's showing it."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from extractor.calculator.rates import Payable
from extractor.calculator.request import Period
from extractor.calculator.result import Rate, Trail, in_zloty, rounded
from extractor.calculator.services import billed_items
from extractor.calculator.terms import Terms
from extractor.errors import RequestError
from extractor.law import electricity
from extractor.law.caps import PRICE_CAPS
from extractor.law.dated import in_force
from extractor.law.groups import is_household_symbol
from extractor.law.national_rates import year_of_rates
from extractor.law.vat import VAT_ON_SERVICES, vat_on_energy
from extractor.model import Sector, Unit

EXCISE = "excise"


def statutory_days(sector: Sector, period: Period) -> Iterator[date]:
    """The days from which the law may price the same thing differently."""
    yield from (entry.start for entry in vat_on_energy(sector))
    if sector is Sector.ELECTRICITY:
        yield from (entry.start for entry in electricity.ELECTRICITY_EXCISE)
        for year in range(period.first.year, period.last.year + 1):
            yield from electricity.season_starts(year)


def vat_rate(sector: Sector, day: date, gas_kind: str, trail: Trail, *, with_energy: bool) -> Decimal:
    law = in_force(vat_on_energy(sector, gas_kind) if with_energy else VAT_ON_SERVICES, day)
    if law is None:
        raise RequestError(f"The VAT rate of {day} is not known. Give it as --vat, in per cent.")
    if not law.checked:
        trail.notes.append(f"The VAT rate of {law.value} % was not checked against the statute. --vat sets another.")
    return law.value


def excise(terms: Terms, group: str, sale: Sequence[Payable], day: date) -> Iterator[Payable]:
    """A seller of electricity adds it to a price that does not hold it. A gas tariff prints prices with and without."""
    if terms.sector is not Sector.ELECTRICITY or not sale or _prices_hold_excise(terms, day):
        return
    law = in_force(electricity.ELECTRICITY_EXCISE, day)
    if law is None:
        terms.trail.warnings.append(f"The excise of {day.year} is not known, so none is added.")
        return
    if not law.checked:
        terms.trail.notes.append(f"The excise from {law.start} was not checked against the statute.")
    value = law.value.households if is_household_symbol(group) else law.value.general
    yield Payable(EXCISE, "sale", "energy", Rate(value, Unit.ZL_PER_MWH, law.source))


def _prices_hold_excise(terms: Terms, day: date) -> bool:
    """By the word of the newest decision that speaks of it, or else by the custom of the time."""
    statements = (step.decision.fact("excise") for step in reversed(terms.steps))
    if stated := next((each.value for each in statements if each and each.trusted), None):
        if stated == "included":
            terms.trail.notes.append("The prices include the excise.")
        return stated == "included"
    began = min(day, terms.began)
    is_held = began < electricity.PRICES_WITH_EXCISE_BEFORE
    if began < electricity.PRICES_WITHOUT_EXCISE_SINCE:
        done = f"none is added, as those of {began.year} usually did" if is_held else "it is added"
        terms.trail.warnings.append(f"{terms.name} was not found to say whether its prices include the excise: {done}.")
    return is_held


def remark_on_caps(sector: Sector, period: Period, trail: Trail) -> None:
    for cap in PRICE_CAPS:
        if cap.sector == sector and cap.first <= period.last and period.first <= cap.last:
            trail.warnings.append(
                f"A price cap may apply, and is not modelled: from {cap.first} to {cap.last} {cap.what} ({cap.source})."
            )


def remark_on_national_rates(terms: Terms, payables: Sequence[Payable], days: Period) -> None:
    """They change without an amendment, and the tariff's own are billed all the same."""
    entries = billed_items(terms.sector)
    national = [payable for payable in payables if payable.item in entries and entries[payable.item].national]
    newest = max(step.start.latest for step in terms.steps)
    published = year_of_rates({payable.item: in_zloty(payable.rate)[0] for payable in national})
    year = published or (None if newest == date.min else newest.year)
    if national and year and (year < days.last.year or (published and year > days.first.year)):
        terms.trail.warnings.append(
            f"The national rates in {terms.name} are those of {year}. They are set anew for each year."
        )
    change = in_force(electricity.QUALITY_RATE_CHANGES, days.last)
    for payable in national:
        is_quality = payable.item == "quality_rate" and change is not None and change.start.year == days.last.year
        if is_quality and change and rounded(in_zloty(payable.rate)[0], 4) != change.value:
            terms.trail.notes.append(
                f"From {change.start} the national quality rate is {change.value} zł/kWh. The tariff's own is billed."
            )
