"""A page as runs of words that can be changed, and put back."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from extractor.model import Box
from extractor.read.page import Grid, Medium, Page, TextLine, Trust, Word

_WEAKEST_FIRST = (Trust.OBSCURED, Trust.DISPUTED, Trust.SINGLE, Trust.AGREED)


@dataclass(eq=False)
class WordRun:
    """The words of a line or of a cell."""

    words: list[Word]
    medium: Medium
    column: list["WordRun"] = field(default_factory=list)  # of a cell: the filled ones, itself among them
    row: list["WordRun"] = field(default_factory=list)

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    @property
    def is_cell(self) -> bool:
        return bool(self.column)

    @property
    def may_be_misread(self) -> bool:
        return self.medium is not Medium.DIGITAL and bool(self.words)

    def rewrite(self, start: int, end: int, text: str, trust: Trust | None = None) -> None:
        """Makes one word of those. It is trusted as the weakest of them, unless told otherwise."""
        words = self.words[start:end]
        trusts = {word.trust for word in words}
        trust = trust or next((weak for weak in _WEAKEST_FIRST if weak in trusts), words[0].trust)
        first, last = words[0], words[-1]
        box = first.box
        if box and last.box:
            box = Box(
                box.left, min(box.top, last.box.top), max(box.right, last.box.right), max(box.bottom, last.box.bottom)
            )
        self.words[start:end] = [replace(first, text=text, right=max(first.right, last.right), box=box, trust=trust)]


def runs_of(page: Page) -> list[WordRun]:
    runs = []
    for block in page.blocks:
        if isinstance(block, TextLine):
            runs.append(WordRun(list(block.words), page.medium))
            continue
        columns: dict[int, list[WordRun]] = {}
        rows: dict[int, list[WordRun]] = {}
        for cell in block.cells:
            run = WordRun(
                list(cell.words), page.medium, columns.setdefault(cell.column, []), rows.setdefault(cell.row, [])
            )
            runs.append(run)
            if cell.words:
                run.column.append(run)
                run.row.append(run)
    return runs


def with_runs(page: Page, runs: Sequence[WordRun]) -> Page:
    if page.medium is Medium.DIGITAL:
        return page
    words = (tuple(run.words) for run in runs)

    def refilled(block: TextLine | Grid) -> TextLine | Grid:
        if isinstance(block, TextLine):
            return replace(block, words=next(words))
        return replace(block, cells=tuple(replace(cell, words=next(words)) for cell in block.cells))

    return replace(page, blocks=tuple(map(refilled, page.blocks)))


def engine_of(reader: str) -> str:
    return reader.partition(",")[0]
