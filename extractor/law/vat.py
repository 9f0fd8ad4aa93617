"""VAT on natural gas, in per cent."""

from datetime import date
from decimal import Decimal

from extractor.law.dated import Dated

_ACT = "VAT Act of 11 March 2004"
_SHIELD = "the anti-inflation rates of 2022"

VAT_ON_GAS = (
    Dated(date(1998, 1, 1), Decimal(22), "the VAT acts of 1993 and 2004", checked=False),
    Dated(date(2011, 1, 1), Decimal(23), _ACT),
    Dated(date(2022, 1, 1), Decimal(8), _SHIELD),
    Dated(date(2022, 2, 1), Decimal(0), _SHIELD),
    Dated(date(2023, 1, 1), Decimal(23), _ACT),
)

# Distribution bought without the gas, and other services, had no part in the cuts of 2022.
VAT_ON_SERVICES = (
    *VAT_ON_GAS[:2],
    Dated(date(2022, 1, 1), Decimal(23), _ACT, checked=False),
    VAT_ON_GAS[-1],
)
