"""What a Word file holds, in reading order and before it is set on pages. Lengths are in points."""

from dataclasses import dataclass, field
from typing import NamedTuple

from extractor.read.office.typefaces import Typeface


class TabStop(NamedTuple):
    position: float
    align: str = "left"
    is_dotted: bool = False


@dataclass(frozen=True)
class FlowParagraph:
    text: str  # with its number, and with tabs, line breaks and the marks named in `runs`
    face: Typeface = field(default_factory=Typeface)
    indent: float = 0
    align: str = "left"
    stops: tuple[TabStop, ...] = ()


@dataclass
class FlowCell:
    row: int
    left: float
    right: float
    content: list["Flowing"]
    align: str = "top"
    rows: int = 1


class FlowTable(NamedTuple):
    cells: list[FlowCell]


class FlowPicture(NamedTuple):
    part: str
    width: float
    crop: tuple[float, ...] = ()  # the shares cut off on the left, top, right and bottom


class FlowNote(NamedTuple):
    """A footnote or an endnote, after the paragraph that cites it."""

    content: list["Flowing"]


class Unreadable(NamedTuple):
    what: str


Flowing = FlowParagraph | FlowTable | FlowPicture | FlowNote | Unreadable
