"""VAT on gas, heat and electricity, in per cent."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from extractor.law.dated import Dated

_ACT = "VAT Act of 11 March 2004"
_FIRST_CUT = "Dz.U. 2021 poz. 2350"
_SECOND_CUT = "Dz.U. 2022 poz. 196"

_BEFORE_THE_CUTS = (
    Dated(date(1998, 1, 1), Decimal(22), "the VAT acts of 1993 and 2004", checked=False),
    Dated(date(2011, 1, 1), Decimal(23), _ACT),
)
_PROLONGED = Dated(date(2022, 8, 1), Decimal(5), f"{_SECOND_CUT}, as prolonged", checked=False)
_AFTER_THE_CUTS = Dated(date(2023, 1, 1), Decimal(23), _ACT)

VAT_ON_GAS = (
    *_BEFORE_THE_CUTS,
    Dated(date(2022, 1, 1), Decimal(8), _FIRST_CUT),
    Dated(date(2022, 2, 1), Decimal(0), _SECOND_CUT),
    _AFTER_THE_CUTS,
)
VAT_ON_HEAT = (
    *_BEFORE_THE_CUTS,
    Dated(date(2022, 1, 1), Decimal(8), _FIRST_CUT),
    Dated(date(2022, 2, 1), Decimal(5), _SECOND_CUT),
    _PROLONGED,
    _AFTER_THE_CUTS,
)
VAT_ON_ELECTRICITY = (
    *_BEFORE_THE_CUTS,
    Dated(date(2022, 1, 1), Decimal(5), f"{_FIRST_CUT} and {_SECOND_CUT}"),
    _PROLONGED,
    _AFTER_THE_CUTS,
)
# Distribution bought without the energy, and other services, had no part in the cuts of 2022.
VAT_ON_SERVICES = (*_BEFORE_THE_CUTS, Dated(date(2022, 1, 1), Decimal(23), _ACT, checked=False), _AFTER_THE_CUTS)

# The cuts name natural gas by its customs code.
MANUFACTURED_GASES = ("propane-butane", "coke-oven")

_ON_ENERGY = {"gas": VAT_ON_GAS, "heat": VAT_ON_HEAT, "electricity": VAT_ON_ELECTRICITY}


def vat_on_energy(sector: str, gas_kind: str = "") -> Sequence[Dated[Decimal]]:
    """For the energy itself, and for whatever is billed with it."""
    return _BEFORE_THE_CUTS if gas_kind in MANUFACTURED_GASES else _ON_ENERGY[sector]
