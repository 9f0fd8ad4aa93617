"""The verdicts that were last accepted. The file holds none of the documents' text, and no amounts."""

import json
from math import ceil, floor
from pathlib import Path
from typing import Literal

from extractor.model import Box, Evidence
from extractor.model.base import Record
from extractor.regression.verdicts import Judgement, Verdict
from extractor.store.atomic import write_atomically
from extractor.store.files import read_record

_BOX_STEPS = 100  # across a page: enough for a crop, and too few to change with each reader


class AcceptedFigure(Record):
    """With its place, so that it can still be shown once it has gone missing."""

    verdict: Verdict
    page: int | None = None
    line: int | None = None
    box: Box | None = None
    turn: int = 0
    clause: str = ""

    @property
    def place(self) -> Evidence | None:
        if self.page is None:
            return None
        return Evidence(page=self.page, line=self.line, box=self.box, turn=self.turn, clause=self.clause)


class AcceptedDocument(Record):
    golden: str
    """Below the golden folder. It still leads there when damage has taken the case number."""
    figures: dict[str, AcceptedFigure]


class Baseline(Record):
    format: Literal["taryfa-baseline"] = "taryfa-baseline"
    schema_version: Literal[1] = 1
    readers: str = ""
    """The OCR engines' fingerprint, where a page needed them."""
    documents: dict[str, AcceptedDocument]


def accepted(judgement: Judgement) -> AcceptedFigure:
    place = judgement.place
    if place is None:
        return AcceptedFigure(verdict=judgement.verdict, clause=judgement.clause)
    box = place.box and _widened(place.box)
    return AcceptedFigure(
        verdict=judgement.verdict, page=place.page, line=place.line, box=box, turn=place.turn, clause=place.clause
    )


def _widened(box: Box) -> Box:
    left, top, right, bottom = (side * _BOX_STEPS for side in box)
    return Box(*(steps / _BOX_STEPS for steps in (floor(left), floor(top), ceil(right), ceil(bottom))))


def load_baseline(path: Path) -> Baseline:
    return read_record(path, Baseline)


def save_baseline(baseline: Baseline, path: Path) -> None:
    """Sorted, and with one figure to a line, for git to compare."""
    head = "".join(f" {_json(name)}: {_json(value)},\n" for name, value in baseline if name != "documents")
    documents = ",\n".join(_document_text(*each) for each in sorted(baseline.documents.items()))
    write_atomically(path, f'{{\n{head} "documents": {{\n{documents}\n }}\n}}\n'.encode())


def _document_text(name: str, document: AcceptedDocument) -> str:
    figures = ",\n".join(
        f"   {_json(figure)}: {_json(document.figures[figure].model_dump(mode='json', exclude_defaults=True))}"
        for figure in sorted(document.figures)
    )
    return f'  {_json(name)}: {{"golden": {_json(document.golden)}, "figures": {{\n{figures}\n  }}}}'


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)
