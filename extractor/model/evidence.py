"""Where a figure stands in its source, and what was read there."""

from typing import NamedTuple

from extractor.model.base import Record


class Box(NamedTuple):
    """Fractions (0 to 1) of the page as a viewer shows it: after CropBox, /Rotate and EXIF, before straightening."""

    left: float
    top: float
    right: float
    bottom: float


class Reading(Record):
    reader: str
    """`tesseract`, `rapidocr` or `text layer`, with a word on the crop where one reader looked twice."""
    text: str


class Evidence(Record):
    page: int
    """Counted from 1. In plain text a form feed begins a new page."""
    line: int | None = None
    """In plain text: the line of the file, counted from 1."""
    box: Box | None = None
    turn: int = 0
    """Degrees clockwise (0, 90, 180 or 270) by which the page must be turned to be read."""
    clause: str = ""
    raw: str = ""
    """The characters as read, before any repair."""
    readings: tuple[Reading, ...] = ()
    """In a scan: what each reader saw."""
