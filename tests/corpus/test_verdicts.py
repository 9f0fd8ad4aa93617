import pytest

from devtools.corpus.verdicts import judge
from extractor.model import Decision, Evidence, Figure, Golden, GoldenFigure, Source

PRICE = {"section": "rate", "item": "gas_price", "group": "W-1", "value": "9.208", "unit": "gr/kWh"}


def verdicts(wanted, *found):
    figures = [Figure(**{**PRICE, "status": "ok", **changes}, evidence=Evidence(page=1)) for changes in found]
    decision = Decision(source=Source(name="a", path="a", sha256="", pages=1), figures=figures)
    golden = Golden(confirmed_by="a test", figures=[GoldenFigure(**PRICE | wanted)])
    return [judgement.verdict for judgement in judge(golden, [decision])]


@pytest.mark.parametrize(
    ("found", "expected"),
    [
        ([{}], ["right"]),
        ([{"status": "review"}], ["flagged"]),
        ([], ["missing"]),
        ([{"value": "9.203"}], ["wrong"]),
        ([{"unit": "zł/MWh"}], ["wrong"]),
        ([{"area": "gdański"}, {"area": "poznański", "value": "9.203"}], ["wrong"]),
        ([{"group": "W-7"}], ["missing", "wrong"]),
        ([{"group": "W-7", "status": "review"}], ["missing"]),
        ([{}, {"section": "group", "item": "annual_max"}], ["right", "wrong"]),
        ([{}, {"section": "fee", "item": "seal"}], ["right"]),
    ],
)
def test_verdicts(found, expected):
    assert verdicts({}, *found) == expected


def test_a_figure_that_the_document_cannot_settle_must_be_flagged():
    unknown = {"value": None, "verdict": "unknown"}
    assert verdicts(unknown, {"status": "review"}) == ["right"]
    assert verdicts(unknown, {}) == ["wrong"]
