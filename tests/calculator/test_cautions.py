"""A bill says what it could not be sure of."""

from datetime import date
from decimal import Decimal

import pytest

from extractor.calculator import CheckedTariff, Customer, Period, RequestError, Usage, bill, compare
from tests.calculator.tariffs import GROUPS, NETWORK, PER_M3, SALE, tariff
from tests.parsing.documents import decision_text, extract

AUGUST = Period(date(2023, 8, 1), date(2023, 8, 31))
PRICES = "1. Ceny\nGrupa\tCena bez akcyzy [gr/kWh]\tCena do celów opałowych [gr/kWh]\tAbonament [zł/m-c]\n"
APPROVAL = decision_text(PRICES + "W-1\t20,100\t20,490\t4,00\nW-2\t20,000\t20,390\t6,00")
EXEMPT_PRICE = "1. Tabela otrzymuje brzmienie:\nGrupa\tCena bez akcyzy [gr/kWh]\nW-1\t15,100"


def amendment(annex, case="DRG.DRG-2.4212.5.2023.AB"):
    ruling = f"zatwierdzam zmianę Taryfy dla gazu, zatwierdzonej decyzją znak: {case}, stanowiącą załącznik."
    return extract(decision_text(annex, ruling, day="2 maja 2023").replace(".5.2023.AB", ".9.2023.AB", 1))


def warnings(*changes, text=APPROVAL, use="exempt"):
    tariffs = [CheckedTariff(extract(text)), *(CheckedTariff(each, start=date(2023, 6, 1)) for each in changes)]
    said = bill(tariffs, AUGUST, Usage(kwh=Decimal(1000)), Customer(group="W-1", use=use)).warnings
    return tuple(warning for warning in said if "freeze" not in warning)


def test_a_plain_amendment_raises_no_warning():
    assert warnings(amendment(EXEMPT_PRICE)) == ()


def test_a_price_that_the_amendment_may_have_replaced():
    (warning,) = warnings(amendment(EXEMPT_PRICE), use="heating")
    assert "not for this use" in warning


def test_an_amendment_that_was_not_understood():
    (warning,) = warnings(amendment("1. W pkt 1 liczbę „20,100” zastępuje się liczbą „15,100”."))
    assert "may change more than was understood" in warning


def test_an_amendment_of_another_tariff():
    (warning,) = warnings(amendment(EXEMPT_PRICE, case="DRG.DRG-2.4212.77.2022.AB"))
    assert "4212.77.2022.AB, which is not among the tariffs given" in warning


def test_an_amendment_whose_date_is_in_doubt():
    change = tariff(
        "decision/kind = amendment\ndecision/date = 2023-05-02 !review\nrate/subscription/W-1 = 6.00 zł/month"
    )
    result = bill([tariff(SALE), change], AUGUST, Usage(kwh=Decimal(1)), Customer(group="W-1"))
    assert any("begins by decision/date, which awaits review" in warning for warning in result.warnings)


def test_an_unknown_charge_in_the_group_s_row():
    table = "1. Ceny\nGrupa\tCena gazu [gr/kWh]\tOpłata handlowa [zł/m-c]\tAbonament [zł/m-c]\n"
    (warning,) = warnings(text=decision_text(table + "W-1\t20,100\t9,99\t4,00\nW-2\t20,000\t8,88\t6,00"))
    assert "prints 9,99 beside the rates of W-1" in warning


def test_a_comparison_applies_each_tariff_s_changes():
    tariffs = [CheckedTariff(amendment(EXEMPT_PRICE)), CheckedTariff(extract(APPROVAL))]
    (offer,) = compare(tariffs, AUGUST, Usage(kwh=Decimal(1000)), Customer(group="W-1"))
    assert (offer.bill.net, offer.in_force) == (Decimal("155.00"), True)


def test_a_large_customer_is_not_put_in_the_operator_s_smallest_group():
    operator = tariff((GROUPS + NETWORK).replace("W-", "G-"))
    with pytest.raises(RequestError, match="Give --capacity, or --distribution-group"):
        bill(tariff(GROUPS + SALE), AUGUST, Usage(kwh=Decimal(9000)), Customer(group="W-5"), distribution=operator)


def test_an_unknown_validity_is_noted_and_a_gas_may_have_its_old_name():
    result = bill(tariff(PER_M3), AUGUST, Usage(m3=Decimal(10)), Customer(group="S-1", gas_kind="GZ-41,5"))
    assert result.net == Decimal("15.00")
    assert any("validity of invented.txt is not known" in note for note in result.notes)
