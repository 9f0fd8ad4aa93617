"""What the penalties and credits of gas tariffs share."""

from decimal import Decimal

from extractor.calculator.freeze import gas_price
from extractor.calculator.given import GivenTariffs, Tariffs
from extractor.calculator.groups import choose_group
from extractor.calculator.request import Customer
from extractor.calculator.result import Rate
from extractor.calculator.services import SUPPLY
from extractor.calculator.slips import odd_reference_price
from extractor.calculator.terms import Terms
from extractor.errors import RequestError
from extractor.model import Sector, Unit


def gas_tariffs(tariffs: Tariffs) -> GivenTariffs:
    given = GivenTariffs(tariffs)
    if given.sector is not Sector.GAS:
        raise RequestError(f"This charge follows the formulas of gas tariffs, and the tariff is for {given.sector}.")
    return given


def price_of_gas(terms: Terms, customer: Customer, reference_price: Decimal | None) -> Rate:
    """The reference price, which tariffs per kWh cite and do not print. Tariffs per m³ use the group's price."""
    per_m3 = any(rate.base and rate.base[1] is Unit.ZL_PER_M3 for rate in terms.all_rates())
    if reference_price is not None:
        price = Rate(reference_price, Unit.ZL_PER_M3 if per_m3 else Unit.GR_PER_KWH, "--reference-price")
        terms.trail.warnings.extend(odd_reference_price(price))
        return price
    if not per_m3:
        raise RequestError(
            f"{terms.name}: uses the reference price that the company publishes. Give --reference-price, in gr/kWh."
        )
    return gas_price(terms, choose_group(terms, customer, SUPPLY), customer)
