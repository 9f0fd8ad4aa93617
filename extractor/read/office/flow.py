"""Reads a Word file's XML into paragraphs, tables and pictures."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate
from xml.etree.ElementTree import Element

from extractor.errors import InputError
from extractor.read.office.content import (
    FlowCell,
    Flowing,
    FlowNote,
    FlowParagraph,
    FlowPicture,
    FlowTable,
    TabStop,
    Unreadable,
)
from extractor.read.office.numbering import ListNumbers
from extractor.read.office.package import DAMAGED, Package
from extractor.read.office.runs import PAGE_BREAK, WHITE, RunReader, shown_children
from extractor.read.office.styles import Formatting, Styles, points, value_at, whole_number
from extractor.read.text.markup import RAISED

_EMUS = 12_700  # in a point
_CROP_UNITS = 100_000
_USUAL_COLUMN = 70
_MOST_COLUMNS = 64  # Word allows 63
_WRAPPERS = ("sdt", "sdtContent", "customXml", "ins", "moveTo")
_SAME_PAGE_SECTIONS = ("continuous", "nextColumn")
_STYLED_WIDTH = re.compile(r"(?:^|;)\s*width:([^;]+)")
_FOREIGN_CONTENT = {"chart": "a chart", "relIds": "a diagram", "contentPart": "handwriting"}
_NOTE_KINDS = ("footnote", "endnote")


class WordDocument:
    """What the parts of one file share: styles, the counts of lists, and notes."""

    def __init__(self, package: Package) -> None:
        self.package = package
        self._main = package.linked("", "officeDocument")
        self.styles = Styles(self._xml("styles"))
        self.numbers = ListNumbers(self._xml("numbering"), self.styles)
        self._settings = self._xml("settings")
        self._notes = {(kind, note.get("id")): note for kind in _NOTE_KINDS for note in self._xml(f"{kind}s")}
        self._cited = dict.fromkeys(_NOTE_KINDS, 0)
        self._margins_read: set[str] = set()

    def content(self) -> Iterator[Flowing]:
        """Each header is given once, as its section begins, and each footer as it ends."""
        root = self.package.xml(self._main)
        body = root.find("body")
        if body is None:
            raise InputError(DAMAGED)
        story = _Story(self, self._main)
        on_white = value_at(root, "background", "color").upper() in ("", "AUTO", WHITE)
        for section, blocks in _sections(body):
            if value_at(section, "type") not in _SAME_PAGE_SECTIONS:
                yield FlowParagraph(PAGE_BREAK)
            yield from self._margin(section, "header")
            yield from story.blocks(blocks, on_white=on_white)
            yield from self._margin(section, "footer")

    def cite(self, reference: Element) -> tuple[str, FlowNote]:
        """The mark of the note, and the note. Each is read once, so one that cites itself ends."""
        kind = reference.tag.removesuffix("Reference")
        mark = ""
        if reference.get("customMarkFollows") not in ("1", "true", "on"):
            first = whole_number(value_at(self._settings, f"{kind}Pr/numStart"), 1)
            form = value_at(self._settings, f"{kind}Pr/numFmt")
            number, self._cited[kind] = first + self._cited[kind], self._cited[kind] + 1
            # Raised letters are not written, and a digit ties a mark to its note just as well.
            mark = "*" * min(number, 9) if form == "chicago" else str(number).translate(RAISED)
        note = self._notes.pop((kind, reference.get("id")), Element("absent"))
        story = _Story(self, self.package.linked(self._main, f"{kind}s"), own_mark=mark)
        return mark, FlowNote(list(story.blocks(_within(note), on_white=True)))

    def _margin(self, section: Element, kind: str) -> Iterator[Flowing]:
        in_use = {
            "first": Formatting().under(section).is_on("titlePg"),
            "default": True,
            "even": Formatting().under(self._settings).is_on("evenAndOddHeaders"),
        }
        links = self.package.links(self._main)
        for pages in filter(in_use.get, in_use):
            link = links.get(value_at(section, f"{kind}Reference[@type='{pages}']", "id"))
            if link and link.part not in self._margins_read:
                self._margins_read.add(link.part)
                content = _Story(self, link.part).blocks(_within(self.package.xml(link.part)), on_white=True)
                yield from (each for each in content if isinstance(each, FlowParagraph | FlowTable))

    def _xml(self, kind: str) -> Element:
        return self.package.xml(self.package.linked(self._main, kind))


def _sections(body: Element) -> Iterator[tuple[Element, list[Element]]]:
    """A section's settings stand at its end."""
    blocks = []
    for block in _within(body):
        blocks.append(block)
        section = block if block.tag == "sectPr" else block.find("pPr/sectPr")
        if section is not None:
            yield section, blocks
            blocks = []
    if blocks:
        yield Element("sectPr"), blocks


def _within(parent: Element) -> list[Element]:
    """The children, out of the content controls and tracked insertions that may wrap them."""
    return [
        each for child in shown_children(parent) for each in (_within(child) if child.tag in _WRAPPERS else [child])
    ]


class _Story:
    """One run of text: the body, a header or a note."""

    def __init__(self, document: WordDocument, part: str, own_mark: str = "") -> None:
        self._document = document
        self._links = document.package.links(part)
        self._own_mark = own_mark
        self._runs = RunReader(document.styles, self._mark_of)
        self._notes: list[FlowNote] = []

    def blocks(self, elements: list[Element], *, on_white: bool) -> Iterator[Flowing]:
        begun = ""  # text whose paragraph mark is deleted or hidden, so that it runs on
        for element in elements:
            if element.tag == "tbl":
                yield self._table(element, on_white)
            elif element.tag == "altChunk":
                yield Unreadable("an inserted document")
            elif element.tag == "p":
                formatting = self._formatting(element)
                text = begun + self._runs.text_of(element, on_white=on_white and not formatting.is_shaded)
                figures, notes, self._notes = self._runs.figures, self._notes, []
                begun = text if self._has_no_mark(element) else ""
                if not self._has_no_mark(element):
                    yield self._paragraph(element, formatting, text)
                yield from notes
                for figure in figures:
                    yield from self._figure(figure, _width_of(figure))
        if begun:
            yield FlowParagraph(begun)

    def _formatting(self, paragraph: Element) -> Formatting:
        styles = self._document.styles
        return styles.of_paragraph(styles.name_of(paragraph)).under(paragraph.find("pPr"))

    def _has_no_mark(self, paragraph: Element) -> bool:
        styles = self._document.styles
        return styles.of_run(styles.name_of(paragraph), paragraph.find("pPr/rPr")).is_on("del", "moveFrom", "vanish")

    def _paragraph(self, element: Element, formatting: Formatting, text: str) -> FlowParagraph:
        label, level = self._document.numbers.count(formatting, self._document.styles.name_of(element))
        if level is not None:
            formatting = formatting.under(level.find("pPr")).under(element.find("pPr"))
            text = f"{label} {text}" if label else text
        left, start, first, hanging = (
            points(formatting.value("ind", name)) for name in ("left", "start", "firstLine", "hanging")
        )
        stops = [
            TabStop(points(stop.get("pos", "")), stop["val"], stop.get("leader") in ("dot", "middleDot"))
            for name, stop in formatting.items()
            if name.startswith("tab ") and stop["val"] not in ("clear", "bar", "num")
        ]
        return FlowParagraph(
            text=PAGE_BREAK + text if formatting.is_on("pageBreakBefore") else text,
            face=self._runs.face,
            indent=(left or start) + (-hanging or first),
            align=formatting.value("jc"),
            stops=tuple(sorted(stops)),
        )

    def _mark_of(self, element: Element) -> str:
        if element.tag.endswith("Ref"):  # the number at the head of the note itself
            return self._own_mark
        mark, note = self._document.cite(element)
        self._notes.append(note)
        return mark

    def _figure(self, element: Element, width: float) -> Iterator[Flowing]:
        """The text boxes and pictures in a drawing."""
        program = value_at(element, "OLEObject", "ProgID")
        if element.tag == "txbxContent":
            yield from self.blocks(_within(element), on_white=False)
        elif program:
            if not program.startswith("Equation"):  # a formula gives no figure
                yield Unreadable(f"an embedded object ({program})")
        elif element.tag in _FOREIGN_CONTENT:
            yield Unreadable(_FOREIGN_CONTENT[element.tag])
        elif element.tag == "imagedata":
            yield self._picture(element.get("id", ""), width)
        elif element.tag == "blipFill":
            sides = (value_at(element, "srcRect", side) for side in "ltrb")
            crop = tuple(max(0, whole_number(side)) / _CROP_UNITS for side in sides)
            yield self._picture(value_at(element, "blip", "embed"), width)._replace(crop=crop)
        else:
            for child in shown_children(element):
                yield from self._figure(child, width)

    def _picture(self, link: str, width: float) -> FlowPicture:
        return FlowPicture(self._links[link].part if link in self._links else "", width)

    def _table(self, table: Element, on_white: bool) -> FlowTable:
        widths = [abs(points(column.get("w", ""))) or _USUAL_COLUMN for column in table.iterfind("tblGrid/gridCol")]
        edges = list(accumulate([*widths, *[_USUAL_COLUMN] * _MOST_COLUMNS], initial=0.0))
        is_shaded = Formatting().under(table.find("tblPr")).is_shaded
        on_white &= not (is_shaded or self._document.styles.shades_cells(value_at(table, "tblPr/tblStyle")))
        rows = [row for row in _within(table) if row.tag == "tr" and not _is_absent(row)]
        cells: list[FlowCell] = []
        above: dict[tuple[float, float], FlowCell] = {}
        for number, row in enumerate(rows):
            level = {}
            for cell, continues in self._cells(row, number, edges, on_white):
                place = cell.left, cell.right
                if continues and place in above:  # Word does not show what such a cell holds
                    cell = above[place]
                    cell.rows += 1
                else:
                    cells.append(cell)
                level[place] = cell
            above = level
        return FlowTable(cells)

    def _cells(self, row: Element, number: int, edges: list[float], on_white: bool) -> list[tuple[FlowCell, bool]]:
        """Each cell, and whether it continues the one above."""
        cells: list[tuple[FlowCell, bool]] = []
        column = max(0, whole_number(value_at(row, "trPr/gridBefore")))
        for element in (each for each in _within(row) if each.tag == "tc"):
            formatting = Formatting().under(element.find("tcPr"))
            first, column = column, column + max(1, whole_number(formatting.value("gridSpan")))
            if column >= len(edges):
                raise InputError(DAMAGED)
            if cells and _continues(formatting, "hMerge"):
                cells[-1] = replace(cells[-1][0], right=edges[column]), cells[-1][1]
                continue
            content = self.blocks(_within(element), on_white=on_white and not formatting.is_shaded)
            shown = [] if formatting.is_on("cellDel") else list(content)
            cell = FlowCell(number, edges[first], edges[column], shown, formatting.value("vAlign"))
            cells.append((cell, _continues(formatting, "vMerge")))
        return cells


def _continues(formatting: Formatting, merge: str) -> bool:
    return merge in formatting and formatting.value(merge) != "restart"


def _is_absent(row: Element) -> bool:
    return Formatting().under(row.find("trPr")).is_on("del", "hidden")


def _width_of(figure: Element) -> float:
    styled = _STYLED_WIDTH.search(value_at(figure, "*[@style]", "style"))
    return points(styled[1].strip(), 1) if styled else points(value_at(figure, ".//extent", "cx"), _EMUS)
