"""Bills and charges by any checked tariff. Importing this loads no PDF or OCR library.

Amounts are `Decimal` złoty. A request that is incomplete raises `RequestError`, and one that needs a doubtful figure
raises `UntrustedFigureError`. docs/calculator.md gives the rules.
"""

from extractor.calculator.billing import bill
from extractor.calculator.comparing import Offer, compare
from extractor.calculator.connection import connection_fee
from extractor.calculator.credits import quality_credit, service_credit, supply_credit
from extractor.calculator.fees import service_fee
from extractor.calculator.illegal_use import illegal_use_charge
from extractor.calculator.loading import load_tariff
from extractor.calculator.overrun import overrun_charge
from extractor.calculator.request import Customer, Period, Usage
from extractor.calculator.result import Basis, Bill, Charge, Line, Rate
from extractor.errors import RequestError, UntrustedFigureError
from extractor.validate.gate import CheckedTariff

__all__ = [
    "Basis", "Bill", "Charge", "CheckedTariff", "Customer", "Line", "Offer", "Period", "Rate", "RequestError",
    "UntrustedFigureError", "Usage", "bill", "compare", "connection_fee", "illegal_use_charge", "load_tariff",
    "overrun_charge", "quality_credit", "service_credit", "service_fee", "supply_credit",
]  # fmt: skip
