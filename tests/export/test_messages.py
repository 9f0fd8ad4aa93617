from pathlib import Path

import pytest

import extractor
from extractor.export.messages import finding_message, in_language, known_sentences, translated
from extractor.export.words import Language
from extractor.model import Finding

DECISIONS = Path(__file__).parents[2] / "corpus" / "decisions"


@pytest.mark.parametrize(
    ("english", "polish"),
    [
        (
            "rate/gas_price/W-1.1/exempt is 5917 gr/kWh, outside the plausible 4.5 to 150.",
            "Cena gazu (W-1.1, bez akcyzy) wynosi 5917 gr/kWh, poza wiarygodnym zakresem od 4,5 do 150.",
        ),
        (
            "Clause 4.1 cites clause 6.1, which was not found in the tariff.",
            "Punkt 4.1 odsyła do punktu 6.1, którego nie znaleziono w taryfie.",
        ),
        (
            "The groups leave a gap or overlap. No other group adjoins where A ends at 10 m3/h, B ends at 25 m3/h.",
            "Granice grup zostawiają lukę lub nakładają się. "
            "Żadna inna grupa nie przylega tam, gdzie A kończy się na 10 m³/h, B kończy się na 25 m³/h.",
        ),
        ("No parser claimed 1.5 in “the {0} of 1.5”.", "Nie rozpoznano, czym jest 1.5 w: “the {0} of 1.5”."),
        (
            "a.pdf has no date, so it may not have been in force.",
            "Taryfa a.pdf nie ma daty, więc mogła nie obowiązywać.",
        ),
        (
            "The last day of a.pdf is not known, so the period was not checked against it.",
            "Nie wiadomo, do kiedy obowiązywała taryfa a.pdf, więc końca okresu nie sprawdzono.",
        ),
        ("a.pdf: is empty. Download or copy it again.", "a.pdf: jest pusty. Pobierz lub skopiuj go ponownie."),
    ],
)
def test_a_message_is_said_in_polish_with_its_values(english, polish):
    assert translated(english, Language.POLISH) == polish


@pytest.mark.parametrize(
    "message", ["Something new happened.", "rate/subscription/W-1: it has a new fault.", "a, " * 999]
)
def test_an_unknown_finding_shows_no_english_and_an_unknown_warning_is_not_lost(message):
    assert finding_message(Finding(check="new", severity="note", message=message), Language.POLISH) == ""
    assert in_language(message, Language.POLISH) == message


def test_each_polish_sentence_takes_only_holes_that_its_english_has():
    for sentence in known_sentences():
        assert "{" not in sentence.polish.format(*sentence.holes)


def test_every_finding_on_the_corpus_has_polish():
    decisions = [decision for path in DECISIONS.glob("*.txt") for decision in extractor.extract(path)]
    findings = [finding for decision in decisions for finding in decision.findings]
    assert len(findings) > 20
    assert [finding.message for finding in findings if not finding_message(finding, Language.POLISH)] == []
