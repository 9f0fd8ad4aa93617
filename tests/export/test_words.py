import re
from pathlib import Path

from extractor.export.words import dictionary, items_of
from extractor.model import Kind, Section, Status
from extractor.model.figure import DATE_ITEMS
from extractor.validate.golden import GOLDEN_CONFLICT
from extractor.validate.objection import Check

SCHEMA = (Path(__file__).parents[2] / "docs" / "schema.md").read_text(encoding="utf-8")


def named(topic):
    return {key.removeprefix(f"{topic}.") for key in dictionary() if key.startswith(f"{topic}.")}


def test_every_reason_for_a_flag_has_plain_words():
    of_extraction = re.findall(r"^\| `(\w+)` \|", SCHEMA.partition("## Findings")[2].partition("\n## ")[0], re.M)
    assert "under_stamp" in of_extraction
    assert named("reason") == {*of_extraction, *Check, GOLDEN_CONFLICT}


def test_every_kind_status_and_date_has_a_name():
    assert set(Kind) <= named("value")
    assert set(Status) == named("status")
    assert set(items_of(Section.DECISION)) >= DATE_ITEMS


def test_both_languages_say_everything():
    for key, (english, polish) in dictionary().items():
        assert english and polish and english != polish, key
        assert english.count("{}") == polish.count("{}"), key
