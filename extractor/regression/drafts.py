"""Golden files written from results. Nobody has checked them, and they say so."""

import itertools
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from extractor.model import Decision, Figure, FigureKey, Golden, GoldenFigure
from extractor.store.atomic import write_atomically
from extractor.store.golden import GoldenFolder, golden_bytes, source_key
from extractor.store.results import GOLDEN_SUFFIX

_NOTE = "A draft that nobody has checked. It serves regression tests, and confirms nothing until a person reviews it."
_UNSAFE_IN_NAME = re.compile(r"[^\w.-]+")
_LONGEST_STEM = 80


class Drafted(NamedTuple):
    decision: Decision
    path: Path
    is_new: bool


def write_drafts(decisions: Iterable[Decision], folder: GoldenFolder) -> Iterator[Drafted]:
    """Copies of one decision share a file, which is drafted from the copy that read best. Nothing is overwritten."""
    drafted: set[str] = set()  # case numbers and hashes that the folder has not seen yet
    for decision in sorted(decisions, key=lambda each: -sum(figure.trusted for figure in each.figures)):
        names = {decision.text_of("case_number").casefold(), source_key(decision)} - {""}
        if names & drafted:
            folder.refresh()
            drafted.clear()
        if existing := folder.files_for(decision):
            yield Drafted(decision, existing[0], is_new=False)
            continue
        path = _free_path(folder.path, decision)
        write_atomically(path, golden_bytes(draft_of(decision)))
        drafted |= names
        yield Drafted(decision, path, is_new=True)


def draft_of(decision: Decision) -> Golden:
    """It holds the figures and their clauses, and none of their evidence."""
    trusted = {figure.item for figure in map(decision.fact, ("case_number", "date")) if figure and figure.trusted}
    return Golden(
        case_number=decision.text_of("case_number") if "case_number" in trusted else "",
        decided_on=decision.date_of("date") if "date" in trusted else None,
        source_sha256=(source_key(decision),),
        confirmed_by="nobody",
        complete=True,
        draft=True,
        note=_NOTE,
        figures=tuple(map(_entry, decision.figures)),
    )


def _entry(figure: Figure) -> GoldenFigure:
    return GoldenFigure(
        **figure.model_dump(include=set(FigureKey.model_fields)),
        value=figure.value,
        unit=figure.unit,
        verdict="unknown" if figure.value is None else "known",
        clause=figure.evidence.clause,
        note="" if figure.trusted else f"flagged: {', '.join(figure.reasons) or figure.status}",
    )


def _free_path(folder: Path, decision: Decision) -> Path:
    source = decision.source
    stem = _UNSAFE_IN_NAME.sub("-", PurePosixPath(source.name).stem)[:_LONGEST_STEM].strip("-.") or "decision"
    stem += "" if source.part is None else f"#{source.part}"
    names = itertools.chain([stem], (f"{stem}~{count}" for count in itertools.count(2)))
    return next(path for name in names if not os.path.lexists(path := folder / f"{name}{GOLDEN_SUFFIX}"))
