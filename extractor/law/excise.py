"""Excise on gas used for heating: the gap between a tariff's `heating` and `exempt` prices."""

from datetime import date
from decimal import Decimal

from extractor.law.dated import Dated

_ACT = "Excise Act of 6 December 2008"

# In gr/kWh. The act sets złoty per gigajoule; of the values derived from it, only 0.390 was seen in real decisions.
HEATING_EXCISE = (
    Dated(
        date(2013, 11, 1),
        {"E": Decimal("0.362"), "Lw": Decimal("0.379"), "Ls": Decimal("0.384")},
        f"{_ACT}: 1.28 zł/GJ",
        checked=False,
    ),
    Dated(
        date(2022, 1, 1),
        {"E": Decimal("0.390"), "Lw": Decimal("0.409"), "Ls": Decimal("0.414")},
        f"{_ACT}: 1.38 zł/GJ",
        checked=False,
    ),
)

# The nominal calorific values in MJ/m³, which turn the excise per kWh into excise per m³.
NOMINAL_CALORIFIC_VALUE = {"E": Decimal("39.5"), "Lw": Decimal("32.8"), "Ls": Decimal("28.8")}
MJ_PER_KWH = Decimal("3.6")
