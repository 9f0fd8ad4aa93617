"""Bills and charges by any checked gas tariff. Importing this loads no PDF or OCR library.

Amounts are `Decimal` złoty. A request that is incomplete raises `RequestError`, and one that needs a doubtful figure
raises `UntrustedFigureError`. docs/calculator.md gives the rules.
"""

from extractor.calculator.billing import bill
from extractor.calculator.charges import connection_fee, illegal_use_charge, overrun_charge
from extractor.calculator.comparing import Offer, compare
from extractor.calculator.credits import quality_credit, service_credit, supply_credit
from extractor.calculator.loading import load_tariff
from extractor.calculator.request import Customer, Period, Usage
from extractor.calculator.result import Basis, Bill, Charge, Line, Rate
from extractor.errors import RequestError, UntrustedFigureError
from extractor.validate.gate import CheckedTariff

__all__ = [
    "Basis", "Bill", "Charge", "CheckedTariff", "Customer", "Line", "Offer", "Period", "Rate", "RequestError",
    "UntrustedFigureError", "Usage", "bill", "compare", "connection_fee", "illegal_use_charge", "load_tariff",
    "overrun_charge", "quality_credit", "service_credit", "supply_credit",
]  # fmt: skip
