"""Service credits are fractions of the previous year's average monthly wage."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from extractor.law.dated import Dated


@dataclass(frozen=True)
class CreditRules:
    divisors: Mapping[str, int]  # the wage divided by this gives the credit
    wages: Mapping[int, Decimal]  # in złoty, by year, from secondary sources


_ENTERPRISE_SECTOR_WAGES = {2009: "3324.91", 2010: "3434.62", 2012: "3728.36"}
_NATIONAL_ECONOMY_WAGES = {
    2012: "3521.67", 2013: "3650.06", 2014: "3783.46", 2015: "3899.78", 2016: "4047.21", 2017: "4271.51",
    2018: "4585.03", 2019: "4918.17", 2020: "5167.47", 2021: "5662.53", 2022: "6346.15", 2023: "7155.48",
    2024: "8181.72", 2025: "8903.56",
}  # fmt: skip

CREDIT_RULES = (
    Dated(
        date(2005, 1, 1),
        CreditRules(
            {
                "outage_info_refused": 300,
                "tariff_info_refused": 300,
                "outage_notice_small": 150,
                "pressure_change_notice": 30,
                "safe_work_refused": 30,
                "outage_notice_large": 15,
            },
            {year: Decimal(wage) for year, wage in _ENTERPRISE_SECTOR_WAGES.items()},
        ),
        "the gas tariff regulations of 2004 (Dz.U. Nr 277, poz. 2750) and 2008 (Dz.U. Nr 28, poz. 165)",
        checked=False,  # the first day
    ),
    Dated(
        date(2013, 7, 25),
        CreditRules(
            {
                "complaint_late": 250,
                "meter_check_late": 250,
                "meter_lab_late": 250,
                "meter_document_withheld": 200,
                "outage_info_refused": 50,
                "fault_report_refused": 50,
                "outage_notice_small": 50,
                "tariff_info_refused": 50,
                "meter_swap_notice": 50,
                "meter_data_refused": 50,
                "pressure_change_notice": 30,
                "safe_work_refused": 30,
                "repair_delayed": 15,
                "meter_expertise_blocked": 15,
                "outage_notice_large": 10,
            },
            {year: Decimal(wage) for year, wage in _NATIONAL_ECONOMY_WAGES.items()},
        ),
        "the gas tariff regulations of 2013 and 2018, § 41 (Dz.U. 2021 poz. 280)",
        checked=False,  # the first day
    ),
)

DAILY_CREDITS = frozenset({"complaint_late", "meter_check_late", "meter_lab_late"})
