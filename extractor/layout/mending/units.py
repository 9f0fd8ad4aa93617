"""Settles a blurred unit by readings that all mean it, or by a clear copy on its page."""

from collections.abc import Sequence
from dataclasses import replace

from extractor.layout.mending.runs import WordRun, engine_of
from extractor.model import Unit
from extractor.polish.units import find_units
from extractor.read.page import Trust, Word


def mend_units(page: Sequence[WordRun]) -> None:
    blurred = [run for run in page if any(word.trust is Trust.DISPUTED for word in run.words)]
    if not blurred:
        return
    clear = {
        unit
        for run in page
        if run.is_cell
        for unit, places in _units_in(run)
        if all(run.words[at].trust is Trust.AGREED for at in places)
    }
    for run in blurred:
        for unit, places in _units_in(run):
            for at in places:
                word = run.words[at]
                is_copy = run.is_cell and unit in clear and not _has_rival(word, unit)
                if word.trust is Trust.DISPUTED and not _has_figure(word) and (is_copy or _all_mean(word, unit)):
                    run.words[at] = replace(word, trust=Trust.AGREED)


def _units_in(run: WordRun) -> list[tuple[Unit, range]]:
    """Each with the places of its words."""
    text = run.text
    return [
        (found.unit, range(text.count(" ", 0, found.start), text.count(" ", 0, found.end) + 1))
        for found in find_units(text)
        if found.unit
    ]


def _has_figure(word: Word) -> bool:
    """As in `5zł`, where the doubt may be about the figure."""
    return word.text.lstrip("([")[:1].isdigit()


def _meanings(word: Word) -> list[tuple[str, Unit | None]]:
    return [(engine_of(reading.reader), found.unit) for reading in word.readings for found in find_units(reading.text)]


def _all_mean(word: Word, unit: Unit) -> bool:
    meant = _meanings(word)
    return {found for _, found in meant} == {unit} and len({engine for engine, _ in meant}) > 1


def _has_rival(word: Word, unit: Unit) -> bool:
    """Whether a reading has the other coin, or, where the word is a whole unit, is another rate's unit."""
    other_coin = "gr" if unit.startswith("z") else "z"
    is_whole = any(found.unit is unit for found in find_units(word.text))
    others = {found for _, found in _meanings(word) if is_whole and found and found is not unit and "/" in found}
    return bool(others) or any(other_coin in reading.text.lower() for reading in word.readings)
