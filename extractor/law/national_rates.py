"""Electricity rates that are set for the whole country, and the multiples that the `em` groups pay."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction

# In złoty per kWh, or a month for a household's band, by item and qualifier and then by calendar year.
# Those of 2026 are from approved tariffs. The others are from press reports of the regulator's and the minister's
# announcements, so they may warn and no more. A year that no source gave is left out.
_PUBLISHED = {
    ("oze_rate", ""): {
        2016: "0.00251", 2017: "0.00370", 2018: "0", 2019: "0", 2020: "0", 2021: "0.00220", 2022: "0.00090",
        2023: "0", 2024: "0", 2025: "0.00350", 2026: "0.00730",
    },
    ("cogeneration_rate", ""): {2020: "0.00139", 2021: "0", 2022: "0.00406", 2023: "0.00496", 2026: "0.00300"},
    ("capacity_fee", ""): {2021: "0.0762", 2026: "0.2194"},
    ("capacity_fee", "500"): {2021: "1.87", 2026: "4.29"},
    ("capacity_fee", "1200"): {2021: "4.48", 2026: "10.31"},
    ("capacity_fee", "2800"): {2021: "7.47", 2025: "11.44", 2026: "17.18"},
    ("capacity_fee", "inf"): {2021: "10.46", 2026: "24.05"},
}  # fmt: skip

# For public charging stations, by how fully they use their capacity, as tariffs of 2026 state it.
EM_MULTIPLES = {
    ("network_fixed", "variant1"): Decimal("0.25"),
    ("network_fixed", "variant2"): Decimal(1),
    ("network_variable", "variant1"): Decimal(2),
    ("network_variable", "variant2"): Decimal("1.5"),
}


def published_rate(item: str, qualifier: str, year: int) -> Decimal | None:
    value = _PUBLISHED.get((item, qualifier), {}).get(year)
    return None if value is None else Decimal(value)


def year_of_rates(rates: Mapping[str, Fraction]) -> int | None:
    """The year that these rates per kWh were published for, if they tell one. Several years had a rate of nought."""
    years = {
        year
        for item, rate in rates.items()
        for year, value in _PUBLISHED.get((item, ""), {}).items()
        if rate and Fraction(value) == rate
    }
    return years.pop() if len(years) == 1 else None
