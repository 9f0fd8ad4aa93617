"""Invented tariffs with round figures, so that each expected amount can be checked by eye."""

from datetime import date

from extractor.calculator import CheckedTariff
from tests.validate.builders import decision

GROUPS = """
group/capacity_max/W-1 = 110 kWh/h
group/annual_max/W-1 = 300 m3
group/capacity_max/W-2 = 110 kWh/h
group/annual_min/W-2 = 300 m3
group/capacity_max/W-2f = 110 kWh/h
group/annual_min/W-2f = 300 m3
group/e_invoice/W-2f = yes
group/capacity_min/W-5 = 110 kWh/h
group/prepaid/W-0 = yes
"""
SALE = """
rate/gas_price/W-0/exempt = 31.000 gr/kWh @4.1
rate/gas_price/W-1/exempt = 30.000 gr/kWh @4.1
rate/gas_price/W-1/heating = 30.390 gr/kWh @4.1
rate/gas_price/W-2/exempt = 29.000 gr/kWh @4.1
rate/gas_price/W-2f/exempt = 29.000 gr/kWh @4.1
rate/gas_price/W-5/exempt = 19.000 gr/kWh @4.1
rate/subscription/W-1 = 5.00 zł/month @4.1
rate/subscription/W-2 = 8.00 zł/month @4.1
rate/subscription/W-2f = 6.00 zł/month @4.1
rate/subscription/W-5 = 100.00 zł/month @4.1
"""
NETWORK = """
rate/distribution_variable/W-0 = 7.000 gr/kWh @5.1
rate/distribution_variable/W-1 = 6.000 gr/kWh @5.1
rate/distribution_variable/W-2 = 5.000 gr/kWh @5.1
rate/distribution_variable/W-2f = 5.000 gr/kWh @5.1
rate/distribution_variable/W-5 = 3.000 gr/kWh @5.1
rate/distribution_fixed/W-1 = 31.00 zł/month @5.1
rate/distribution_fixed/W-2 = 62.00 zł/month @5.1
rate/distribution_fixed/W-2f = 62.00 zł/month @5.1
rate/distribution_capacity/W-5 = 0.500 gr/(kWh/h)/h @5.1
"""
FROZEN = """
rate/distribution_variable/W-0/protected = 4.500 gr/kWh @5.2
rate/distribution_variable/W-1/protected;from=2023-01-01;to=2023-12-31 = 4.000 gr/kWh @5.2
rate/distribution_fixed/W-1/protected;from=2023-01-01;to=2023-12-31 = 10.00 zł/month @5.2
"""
PER_M3 = """
gas/calorific_value;gas_kind=E = 39.50 MJ/m3
gas/calorific_value;gas_kind=Lw = 32.80 MJ/m3
gas/calorific_correction/S-3 = yes
rate/gas_price/S-1;gas_kind=Lw = 0.9000 zł/m3
rate/gas_price/S-3;gas_kind=Lw = 0.8000 zł/m3
rate/distribution_variable/S-1;gas_kind=Lw = 0.3000 zł/m3
rate/distribution_variable/S-3;gas_kind=Lw = 0.2000 zł/m3
rate/distribution_fixed/S-1;gas_kind=Lw = 3.00 zł/month
rate/distribution_capacity/S-3;gas_kind=Lw = 0.0400 zł/(m3/h)/h
"""
WHOLE = GROUPS + SALE + NETWORK


def tariff(*texts, start=None, golden=None, name="invented.txt"):
    return CheckedTariff(decision(*texts, name=name), golden, start=start and date.fromisoformat(start))
