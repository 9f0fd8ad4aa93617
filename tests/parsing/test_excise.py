"""What a seller of electricity says of the excise in its prices."""

import pytest

from tests.parsing.documents import decision_text, extract

PRICES = "2. Ceny energii elektrycznej\n\nGrupa taryfowa\tCena energii elektrycznej [zł/kWh]\nG11\t0,2459\n"


@pytest.mark.parametrize(
    ("sentence", "stated"),
    [
        ("Ceny zawierają podatek akcyzowy i nie zawierają podatku VAT.", "included"),
        ("Ceny nie zawierają podatku VAT, natomiast uwzględniają akcyzę.", "included"),
        ("Ceny energii podano wraz z podatkiem akcyzowym, bez podatku VAT.", "included"),
        ("Ceny nie zawierają podatku od towarów i usług (VAT) oraz podatku akcyzowego.", "excluded"),
        ("Ceny nie zawierają VAT ani akcyzy. Podatek akcyzowy nalicza się odrębnie.", "excluded"),
        ("Ceny energii podano bez podatku akcyzowego.", "excluded"),
        ("Ceny nie zawierają podatku VAT.", ""),
    ],
)
def test_whether_the_prices_hold_it(sentence, stated):
    text = decision_text(f"1. Informacje ogólne\n\n1.1. {sentence}\n\n{PRICES}")
    text = text.replace("paliw gazowych", "energii elektrycznej").replace("PALIW GAZOWYCH", "ENERGII ELEKTRYCZNEJ")
    assert extract(text.replace("4212", "4211"), "electricity").text_of("excise") == stated
