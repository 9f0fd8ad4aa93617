import pytest

from devtools.corpus.verdicts import judge as judge_strictly
from extractor.model import Decision, Evidence, Figure, Golden, GoldenFigure, Source
from extractor.regression.verdicts import judge

PRICE = {"section": "rate", "item": "gas_price", "group": "W-1", "value": "9.208", "unit": "gr/kWh"}


def verdicts(wanted, *found, judge=judge, **golden):
    figures = [Figure(**{**PRICE, "status": "ok", **changes}, evidence=Evidence(page=1)) for changes in found]
    decision = Decision(source=Source(name="a", path="a", sha256="", pages=1), figures=figures)
    golden = Golden(confirmed_by="a test", figures=[GoldenFigure(**PRICE | wanted)], **golden)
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
        ([{"group": "W-7"}], ["missing", "unlisted"]),
        ([{"group": "W-7", "status": "review"}], ["missing"]),
    ],
)
def test_verdicts(found, expected):
    assert verdicts({}, *found) == expected


def test_a_figure_that_the_document_cannot_settle_must_be_flagged():
    unknown = {"value": None, "verdict": "unknown"}
    assert verdicts(unknown, {"status": "review"}) == ["right"]
    assert verdicts(unknown, {}) == ["wrong"]
    assert verdicts(unknown | {"was": "9.208"}, {}) == ["wrong"]


def test_what_was_unreadable_in_a_draft_is_not_known_to_be_unsettled():
    unknown = {"value": None, "verdict": "unknown"}
    assert verdicts(unknown, {"status": "review"}, draft=True) == ["flagged"]
    assert verdicts(unknown, {}, draft=True) == ["unlisted"]
    assert verdicts(unknown | {"by": "a test"}, {}, draft=True) == ["wrong"]


def test_a_figure_is_made_up_only_where_golden_json_would_have_listed_it():
    bound, fee = {"section": "group", "item": "annual_max"}, {"section": "fee", "item": "seal"}
    assert verdicts({}, {}, bound, fee, complete=True) == ["right", "wrong", "wrong"]
    assert verdicts({}, {}, bound, fee, judge=judge_strictly) == ["right", "wrong"]
