"""The names that a tariff coins for its groups, such as `L1/AW` or `GIM Kawerna 1pe`.

No pattern covers them all, so a name is a group's because of its place: under a title of groups, or after the word.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from extractor.layout.document import Paragraph, Table
from extractor.layout.shapes import is_blank_mark, without_group_word
from extractor.layout.span import Span
from extractor.model import Sector
from extractor.polish.symbols import as_coined, is_point, is_symbol_like, parse_symbol, squeezed
from extractor.sections.common.passages import Passage
from extractor.sections.common.vocabulary import any_says, named_in, says

_LIST_GLUE = re.compile(r" ?[,;] ?| (?:i|oraz|lub) ")
_AFTER_NAME = re.compile(r" [-–—] (?=[^\W\d]{4})|:| \(| (?=[a-ząęćłśźż]{4}|[wzo] )|\. (?=[A-ZŁŚŻ][a-z]{2})|$")
_SPACED_STATUTORY = re.compile(r"[ABCGN] ?[0-9]{2} ?[a-z]*")  # `C 22 a`: electricity's symbols have no separator
_GROUP_WORD = re.compile(r"(?i)\bgrup[ay]?(?: odbiorców)?(?: taryfow\w+)?:? ")
_DESCRIPTION = re.compile(r" [-–—] [^\W\d]{4}.*")
_STORAGE_GROUP = re.compile(r"[A-Z]{2,} [0-9][a-z]+")
_JOINING = ("I", "DO", "ORAZ", "LUB")  # in a text all in capitals
_LONGEST_LIST = 80
_QUALIFIERS_BESIDE_A_SYMBOL = ("qualifier.season", "qualifier.zone", "vat")


@dataclass
class CoinedNames:
    symbols: dict[str, str] = field(default_factory=dict)  # by their letters without spaces

    def of(self, text: str) -> str | None:
        return self.symbols.get(squeezed(without_group_word(text)))

    def listed(self, text: str) -> list[str]:
        """The names, if the text is nothing but a list of them."""
        found = [self.of(part) for part in _LIST_GLUE.split(text)] if self.symbols else [None]
        return list(filter(None, found)) if all(found) else []

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        """To be asked for once all names are learnt."""
        names = sorted(self.symbols, key=len, reverse=True)
        spaced = (" ?".join("[-–—−]" if letter == "-" else re.escape(letter) for letter in name) for name in names)
        return re.compile(rf"(?<![\w/.,-])(?:{'|'.join(spaced) or '(?!)'})(?![^\W⁰¹²³⁴-⁹]|[/-]|[.,][0-9]|\.[A-Z])")


def coined_names(passages: Iterable[Passage], sector: Sector, service: str = "") -> CoinedNames:
    names = CoinedNames()
    for labels in (labels for passage in passages for labels in _places(passage, sector)):
        found = [name for label in labels for part in _LIST_GLUE.split(label) if (name := _name(part, sector))]
        # Gas symbols follow a pattern, so an odd one among them is more likely misread than coined. Storage has none.
        odd = [name for name in found if not is_symbol_like(name) or is_point(name) or _STORAGE_GROUP.fullmatch(name)]
        if sector is Sector.GAS and not service and len(odd) * 3 < len(found):
            continue
        for name in found:
            symbol = _symbol(name, sector)
            earlier = names.symbols.setdefault(squeezed(name), symbol)
            names.symbols[squeezed(name)] = min(earlier, symbol, key=len)  # `A1`, where `A 1` is printed too
    return names


def names_a_group(heading: Span) -> bool:
    """Whether a heading is a group's name, or gives one, and so is not the title of a column of names."""
    is_name = as_coined(heading.text) is not None and not says(heading, "symbol.title")
    return is_name or any(map(is_list_of_names, _after_group_word(heading.text)))


def is_list_of_names(text: str) -> bool:
    return all(map(as_coined, _LIST_GLUE.split(text)))


def _name(text: str, sector: Sector) -> str | None:
    name = as_coined(_DESCRIPTION.sub("", without_group_word(text)))
    if name is None or is_blank_mark(name):
        return None
    if any(named_in(Span(name.partition(" ")[2]), table) for table in _QUALIFIERS_BESIDE_A_SYMBOL):
        return None
    words = name.split()
    is_no_gas_symbol = not name[0].isalpha() or (len(words) > 1 and _is_numbered_symbol(words[0]))
    return None if _is_list(words) or (sector is Sector.GAS and is_no_gas_symbol) else name


def _is_list(words: list[str]) -> bool:
    """Several symbols with no comma between them, or a list or a range in capitals."""
    is_joined = words[0] == "OD" or any(word in _JOINING for word in words[1:-1])
    return len(words) > 1 and (is_joined or all(map(_is_numbered_symbol, words)))


def _is_numbered_symbol(word: str) -> bool:
    return parse_symbol(word) is not None and not word.isalpha()


def _symbol(name: str, sector: Sector) -> str:
    return squeezed(name) if sector is Sector.ELECTRICITY and _SPACED_STATUTORY.fullmatch(name) else name


def _places(passage: Passage, sector: Sector) -> Iterator[list[str]]:
    """The texts that stand where the names of groups do: each list is one column or one row of headings."""
    block = passage.block
    captions = [*block.lines] if isinstance(block, Paragraph) else [band for row in block.rows for band in row.bands]
    if isinstance(block, Table):
        captions += [span for headings in block.headings for span in headings]
        captions += [row.cells[0].span for row in block.rows if row.cells[0].span.text.startswith("Grupa")]
        yield from _titled(block, sector)
    if sector is not Sector.GAS:
        names = [name for span in dict.fromkeys(captions) for name in _after_group_word(span.text)]
        # In electricity, a bare letter stands for a family of groups.
        yield [name for name in names if sector is Sector.HEAT or not name.isalpha()]


def _titled(table: Table, sector: Sector) -> Iterator[list[str]]:
    corner = any_says([span for headings in table.headings[:2] for span in headings], "symbol.title")
    across = []
    for column, headings in enumerate(table.headings):
        is_titled = any_says(headings, "symbol.title") or holds_points(table, column)
        coined = [span.text for span in headings if names_a_group(span)]
        is_titled = is_titled and not any_says(headings[:1], "symbol.row_number")
        if is_titled and not coined:
            yield [row.cells[column].span.text for row in table.rows if row.cells[column].span]
        elif is_titled or (column and (corner or sector is Sector.HEAT)):
            across += [text for text in coined if is_titled or any(map(str.isdigit, text))]
    has_column = any(as_coined(row.cells[column].span.text) for row in table.rows for column in _titled_columns(table))
    yield [] if has_column else across


def holds_points(table: Table, column: int) -> bool:
    """The points of a transmission system need no title."""
    texts = [row.cells[column].span.text for row in table.rows if row.cells[column].span]
    return sum(map(is_point, texts)) * 2 > len(texts)


def _titled_columns(table: Table) -> list[int]:
    return [column for column, headings in enumerate(table.headings) if any_says(headings[:1], "symbol.title")]


def _after_group_word(text: str) -> Iterator[str]:
    for word in _GROUP_WORD.finditer(text):
        rest = text[word.end() : word.end() + _LONGEST_LIST]
        if end := _AFTER_NAME.search(rest):
            yield rest[: end.start()]
