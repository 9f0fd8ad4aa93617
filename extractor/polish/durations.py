"""How long something is to last, in months: `na okres jednego roku`, `na okres 12 (dwunastu) miesięcy`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from extractor.polish.text import fold

_NUMERALS = {
    **{"dwudziestu czterech": 24, "trzydziestu szesciu": 36},
    **{"jedenastu": 11, "dwunastu": 12, "dwanascie": 12, "trzynastu": 13, "czternastu": 14, "pietnastu": 15},
    **{"szesnastu": 16, "siedemnastu": 17, "osiemnastu": 18, "osiemnascie": 18},
    **{"jednego": 1, "jeden": 1, "dwoch": 2, "dwu": 2, "dwa": 2, "trzech": 3, "trzy": 3, "czterech": 4, "cztery": 4},
    **{"pieciu": 5, "szesciu": 6, "szesc": 6, "siedmiu": 7, "osmiu": 8, "dziewieciu": 9, "dziewiec": 9},
    **{"dziesieciu": 10},
}
_IN_DIGITS = r"(?P<count>[0-9]{1,2})(?: ?\([a-z :]+\))?(?:-?(?!lat|rok|m-c)[a-z]{1,3}\b)?[- ]?"  # `12-tu`
_IN_WORDS = rf"(?P<count>{'|'.join(_NUMERALS)}) ?(?:\([0-9]+\) )?"
_FOR = (
    r"\b(?:(?:na|przez)(?: okres| czas)?(?: (?:obowi\w+ )?wynoszacy)?"
    r"|okres (?:jej )?obowi\w+ (?:tej )?(?:taryfy )?(?:wynosi|-))(?: kolejnych)?:? "
)
_UNIT = r"(?:kolejnych |pelnych )?(?P<unit>miesi|m-c|rok|lat)"
_FORMS = (
    re.compile(rf"{_FOR}{_IN_DIGITS}{_UNIT}"),
    re.compile(rf"{_FOR}{_IN_WORDS}{_UNIT}"),
    re.compile(rf"{_FOR}(?P<count>)(?P<unit>rok)(?!u? (?:[0-9]|gaz|taryf|kalend))"),  # but `na rok 2026` names one
    re.compile(r"(?P<count>[0-9]{1,2})[- ]{1,3}(?P<unit>miesi).czn\w+ (?:okres|termin)"),
)
_MONTHS_IN = {"miesi": 1, "m-c": 1, "rok": 12, "lat": 12}


@dataclass(frozen=True, slots=True)
class DurationMention:
    months: int
    start: int
    end: int


def find_durations(text: str) -> Iterator[DurationMention]:
    folded = fold(text)
    for match in sorted((match for form in _FORMS for match in form.finditer(folded)), key=re.Match.start):
        count = int(match["count"]) if match["count"].isdigit() else _NUMERALS.get(match["count"], 1)
        yield DurationMention(count * _MONTHS_IN[match["unit"]], *match.span())
