import re
from pathlib import Path

from extractor import catalogue
from extractor.export.words import dictionary, items_of
from extractor.model import Kind, Section, Sector, Status
from extractor.validate.golden import GOLDEN_CONFLICT
from extractor.validate.objection import Check

DOCS = Path(__file__).parents[2] / "docs"


def named(topic):
    return {key.removeprefix(f"{topic}.") for key in dictionary() if key.startswith(f"{topic}.")}


def test_every_reason_for_a_flag_has_plain_words():
    tables = (DOCS / "checks.md").read_text(encoding="utf-8").partition("## Golden JSON")[0]
    documented = re.findall(r"^\| `(\w+)` \|", tables, re.M)
    assert "excise_gap" in documented
    assert {*documented, *Check, GOLDEN_CONFLICT} <= named("reason")


def test_every_kind_status_section_and_sector_has_a_name():
    assert {value for item in catalogue.items() for value in item.values} | set(Kind) <= named("value")
    assert set(Status) == named("status")
    assert set(Section) == named("section")
    assert set(Sector) == named("sector")


def test_both_languages_say_everything():
    for key, (english, polish) in dictionary().items():
        assert english and polish and english != polish, key
        assert english.count("{") == polish.count("{"), key


def test_a_decision_is_shown_from_its_company_in_every_sector():
    assert {items_of(Section.DECISION, sector)[0] for sector in (None, *Sector)} == {"company"}
