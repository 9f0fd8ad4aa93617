"""The text of one paragraph as Word shows it, with tracked changes accepted and without what is hidden."""

import re
from collections.abc import Callable, Iterator
from xml.etree.ElementTree import Element

from extractor.read.office.styles import Formatting, Styles, points
from extractor.read.office.typefaces import Typeface
from extractor.read.symbol_font import SYMBOL_BASE, SYMBOL_FONT
from extractor.read.text.decoding import plain_characters
from extractor.read.text.markup import RAISED

PAGE_BREAK = "\f"
PAGE_TURN = "\v"  # where the page happened to end when Word last saved the file
STRUCK = "\u0336"  # follows each character that is struck through
UNKNOWN = "\ufffd"
WHITE = "FFFFFF"

_USUAL_SIZE = 10  # where not even the document's defaults give one
_LEAST_RAISE = 0.2  # of the type's size
_LONGEST_MARK = 2
_DELETED = ("del", "moveFrom")
_CHARACTERS = {"tab": "\t", "ptab": "\t", "cr": "\n", "noBreakHyphen": "-"}
_FIGURES = ("drawing", "pict", "object")
_NOTE_MARKS = ("footnoteReference", "endnoteReference", "footnoteRef", "endnoteRef")
_FORMULA_SIGNS = {"num": ("(", ")/"), "den": ("(", ")"), "d": ("(", ")"), "rad": ("√(", ")")}
_PRIVATE_USE = re.compile("[\ue000-\uf8ff]")
_SPACE_BEFORE_MARK = re.compile(r"(?<=[^\s⁰¹²³⁴-⁹⁾]) +(?=⁽?[⁰¹²³⁴-⁹])")
_PLAIN_FRACTION = re.compile(r"\(([\w,]+)\)/\(([\w,]+)\)")
_INKED = re.compile(r"\S")
_LINE_END = re.compile(r"[\n\r]")


def shown_children(parent: Element) -> Iterator[Element]:
    """Without what a tracked change has deleted, and with one form of whatever is stored in two."""
    for child in parent:
        if child.tag == "AlternateContent":
            yield from (element for form in child[:1] for element in shown_children(form))
        elif child.tag not in _DELETED:
            yield child


class RunReader:
    """Reads one story's paragraphs in turn, since a field may run over several."""

    def __init__(self, styles: Styles, mark_of: Callable[[Element], str]) -> None:
        self.figures: list[Element] = []  # the drawings and objects of the last paragraph
        self.face = Typeface()  # of its longest run
        self._longest_run = 0
        self._styles = styles
        self._mark_of = mark_of
        self._fields: list[bool] = []  # for each open field, whether its instruction is still going on
        self._style = ""
        self._on_white = True

    def text_of(self, paragraph: Element, *, on_white: bool) -> str:
        self.figures, self._style, self._on_white = [], self._styles.name_of(paragraph), on_white
        self._longest_run = 0
        return _SPACE_BEFORE_MARK.sub("", self._inside(paragraph))

    def _inside(self, parent: Element) -> str:
        return "".join(map(self._piece, shown_children(parent)))

    def _piece(self, element: Element) -> str:
        if element.tag == "r":
            return self._run(element)
        if element.tag.endswith("Pr"):
            return ""
        text = self._inside(element)  # a link, an insertion, a content control or a part of a formula
        if element.tag == "sup":
            return text.translate(RAISED)
        if element.tag == "f":
            return " " + _PLAIN_FRACTION.sub(r"\1/\2", text)
        before, after = _FORMULA_SIGNS.get(element.tag, ("", ""))
        return before + text + after

    def _run(self, run: Element) -> str:
        formatting = self._styles.of_run(self._style, run.find("rPr"))
        if formatting.is_on("vanish"):
            for mark in run.iterfind("fldChar"):
                self._follow_field(mark)
            return ""
        size = abs(points(formatting.value("sz"), 2)) or _USUAL_SIZE
        text = "".join(self._characters(child, formatting) for child in shown_children(run))
        if len(text) > self._longest_run:
            self._longest_run = len(text)
            self.face = Typeface(formatting.value("rFonts", "ascii"), size, formatting.is_on("b"))
        if self._on_white and formatting.value("color").upper() == WHITE and not formatting.is_shaded:
            return _INKED.sub(" ", text)
        if formatting.is_on("caps"):
            text = text.upper()
        is_lifted = points(formatting.value("position"), 2) > _LEAST_RAISE * size
        if formatting.value("vertAlign") == "superscript" or (is_lifted and _is_mark(text)):
            text = text.translate(RAISED)
        return _INKED.sub(rf"\g<0>{STRUCK}", text) if formatting.is_on("strike", "dstrike") else text

    def _characters(self, element: Element, formatting: Formatting) -> str:
        if element.tag == "fldChar":
            self._follow_field(element)
        if any(self._fields):
            return ""
        match element.tag:
            case "t":
                return _in_font(_LINE_END.sub(" ", element.text or ""), formatting.value("rFonts", "ascii"))
            case "sym":
                return _symbol(element)
            case "br":
                return PAGE_BREAK if element.get("type") == "page" else "\n"
            case "lastRenderedPageBreak":
                return PAGE_TURN
            case tag if tag in _NOTE_MARKS:
                return self._mark_of(element)
            case tag if tag in _FIGURES:
                self.figures.append(element)
        return _CHARACTERS.get(element.tag, "")

    def _follow_field(self, mark: Element) -> None:
        match mark.get("fldCharType"):
            case "begin":
                self._fields.append(True)
            case "separate":
                self._fields[-1:] = [False]
            case "end":
                del self._fields[-1:]


def _is_mark(text: str) -> bool:
    """Word also lifts whole lines, to level them with a formula."""
    return len(text.strip(" ()")) <= _LONGEST_MARK


def _symbol(element: Element) -> str:
    try:
        character = chr(int(element.get("char", ""), 16))
    except (ValueError, OverflowError):
        return UNKNOWN
    return _in_font(character, element.get("font", "")) if character.isprintable() or character > "\ue000" else UNKNOWN


def _in_font(text: str, font: str) -> str:
    """A sign that stands for no known character becomes U+FFFD, so that a figure with one cannot pass for another."""
    if font == "Symbol":
        text = "".join(SYMBOL_FONT.get(SYMBOL_BASE + ord(each), each) for each in text)
    if "dings" not in font.lower():
        text = text.translate(SYMBOL_FONT)
    return _PRIVATE_USE.sub(UNKNOWN, plain_characters(text))
