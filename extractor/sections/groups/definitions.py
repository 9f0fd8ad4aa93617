"""Groups that are described in words, as those of heat and electricity are."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import dropwhile, pairwise

from extractor.layout.document import Paragraph, Table
from extractor.layout.shapes import has_amount, is_blank_mark, is_ordinal
from extractor.layout.span import Span
from extractor.model import Sector, Unit
from extractor.sections.common.context import TariffText
from extractor.sections.common.entries import lines_by_clause, lines_of
from extractor.sections.common.mentions import Mention
from extractor.sections.common.nearby import first_words
from extractor.sections.common.passages import Passage, sentences
from extractor.sections.common.vocabulary import any_says, locate, named_in, says
from extractor.sections.groups.criteria import GroupPlace, bounds_with_units, defines_groups
from extractor.sections.rates.cell_groups import group_column

_BULLET = re.compile(r"[-–—•·*] ")
_AFTER_LABEL = re.compile(r" [-–—] |: | ?[-–—:]$|$")
_PUNCTUATION = " ,;:-–—"
_VOLTAGES = "qualifier.voltage"
_LONGEST_LABEL = 60
_LONGEST_LETTERS = 4  # of a symbol
_OPENING_WORDS = 3


@dataclass(frozen=True)
class Definition:
    groups: Mention
    text: Span
    passage: Passage


def parse_definitions(tariff: TariffText) -> None:
    """A group's first definition stands."""
    described: set[str] = set()
    for definition in definitions_of(tariff):
        symbols = tuple(symbol for symbol in definition.groups.symbols if symbol not in described)
        described.update(symbols)
        _enter(tariff, replace(definition, groups=replace(definition.groups, symbols=symbols)))


def _enter(tariff: TariffText, definition: Definition) -> None:
    text = definition.text
    place = GroupPlace(tariff, definition.passage, definition.groups, [])
    place.add_text("description", text, text.text.strip(_PUNCTUATION))
    voltages = named_in(text, _VOLTAGES) if tariff.sector is Sector.ELECTRICITY else []
    if len(voltages) == 1 and (words := locate(text, f"{_VOLTAGES}.{voltages[0]}")):
        place.add_text("voltage", text.cut(*words), voltages[0].removesuffix("_voltage"))
    powers = [bound for bound, unit in bounds_with_units(text) if unit is Unit.KW]
    # Two lower or two upper bounds are those of different groups.
    if voltages and len(powers) == len({bound.upper for bound in powers}):
        for bound in powers:
            place.add_bound(text.cut(bound.start, bound.end), bound.upper, "power", Unit.KW)


def definitions_of(tariff: TariffText) -> list[Definition]:
    found = [row for lines in lines_by_clause(tariff.passages) for row in _in_flattened_table(tariff, lines)]
    for passage, following in pairwise([*tariff.passages, None]):
        if passage is None:
            continue
        if isinstance(passage.block, Table):
            found += _in_table(tariff, passage, passage.block)
        elif _may_define(passage):
            found += _in_lines(tariff, passage, following)
    return [definition for definition in found if _is_prose(definition.text)]


def _may_define(passage: Passage) -> bool:
    return defines_groups(passage) or any_says([passage.own_text, *passage.intro[:1]], "group.description_title")


def _is_prose(text: Span) -> bool:
    is_price_list = has_amount(text.text) and says(text, "group.price")
    return len(text.tokens) > 1 and not is_price_list


def _in_table(tariff: TariffText, passage: Passage, table: Table) -> list[Definition]:
    column = group_column(table)
    is_titled = column is not None
    if not _may_define(passage) or says(table.heading, "group.price"):
        return []
    column = column or 0  # a list may be set in columns, with no title
    found: list[Definition] = []
    for row in table.rows:
        label = row.cells[column].span
        cells = dict.fromkeys(cell.span for index, cell in enumerate(row.cells) if index != column)
        text = Span.join(span for span in cells if not (is_ordinal(span.text) or is_blank_mark(span.text)))
        if found and not label:  # the row goes on after a page break
            found[-1] = replace(found[-1], text=Span.join([found[-1].text, text]))
        elif label and (groups := _all_in(tariff, label)) and (is_titled or _may_describe(label, text)):
            found.append(Definition(groups, text, passage))
    return found


def _all_in(tariff: TariffText, label: Span) -> Mention | None:
    """A cell may stack several symbols, with nothing but line breaks between them."""
    each = [tariff.groups.in_cell(Span.of([token])) for token in label.tokens]
    symbols = [symbol for mention in each if mention for symbol in mention.symbols if not symbol.isalpha()]
    if len(symbols) == len(each) > 1:
        return Mention(tuple(symbols), label)
    return tariff.groups.in_cell(label)


def _in_lines(tariff: TariffText, passage: Passage, following: Passage | None) -> list[Definition]:
    found: list[Definition] = []
    for line in lines_of(passage):
        if labelled := _split_label(tariff, line):
            found.append(Definition(*labelled, passage))
        elif found:
            found[-1] = replace(found[-1], text=Span.join([found[-1].text, line]))
    is_in_clause = following and passage.clause in (following.clause, following.clause.parent)
    below = following.block if following and is_in_clause and isinstance(following.block, Paragraph) else None
    ends_in_title = found and not found[-1].text
    if ends_in_title and below and not _split_label(tariff, below.lines[0]):
        found[-1] = replace(found[-1], text=below.span)
    return found or list(_in_sentences(tariff, passage))


def _in_sentences(tariff: TariffText, passage: Passage) -> Iterator[Definition]:
    """A sentence may say which customers form a group."""
    for sentence in sentences(passage.own_text):
        mentions = tariff.groups.in_text(sentence) if says(sentence, "group.formed") else []
        if len(mentions) == 1:
            yield Definition(mentions[0], sentence, passage)


def _split_label(tariff: TariffText, line: Span) -> tuple[Mention, Span] | None:
    """`Grupa A1 – odbiorcy …`: the groups, and the words after them."""
    if bullet := _BULLET.match(line.text):
        line = line.cut(bullet.end())
    for cut in _AFTER_LABEL.finditer(line.text):
        label, rest = line.cut(0, cut.start()), line.cut(cut.end())
        if len(label.text) > _LONGEST_LABEL:
            break
        groups = tariff.groups.in_cell(label) if label else None
        is_inside_symbol = first_words(rest, 1).text.isdigit()
        if groups and not is_inside_symbol and _is_only_groups(label):
            return (groups, rest) if _may_describe(label, rest) else None
    return None


def _is_only_groups(label: Span) -> bool:
    words = (Span.of([token]) for token in label.tokens if token.word.text.isalpha())
    return all(says(word, "group.word") for word in words if word.text.islower() or len(word.text) > _LONGEST_LETTERS)


def _may_describe(label: Span, text: Span) -> bool:
    """The legend of a formula sets a letter before a dash too."""
    if says(first_words(label, 1), "group.word"):
        return True
    return bool(text) and (not label.text.isalpha() or says(first_words(text, _OPENING_WORDS), "group.customers"))


def _in_flattened_table(tariff: TariffText, lines: list[tuple[Passage, Span]]) -> Iterator[Definition]:
    """In a text layer, each symbol of a row opens one of the lines of its description."""
    body = dropwhile(lambda found: not says(found[1], "group.criteria_title"), lines)
    row: Definition | None = None
    for passage, line in body:
        group, text = _split_symbol(tariff, line)
        has_one_symbol = group and tariff.sector is Sector.HEAT and text.text[:1].isupper()
        if has_one_symbol or _opens_description(text):
            yield from [row] if row and row.groups.symbols else []
            row = Definition(group or Mention((), Span()), text, passage)
        elif row and not row.text.text.endswith("."):
            groups = _joined(row.groups, group) if group else row.groups
            row = replace(row, groups=groups, text=Span.join([row.text, text]))
    yield from [row] if row and row.groups.symbols else []


def _split_symbol(tariff: TariffText, line: Span) -> tuple[Mention | None, Span]:
    """A symbol before a dash or a comma is part of the description."""
    symbol = first_words(line, 1)
    rest = line.cut(len(symbol.text))
    stands_alone = symbol.text[-1:].isalnum() and not rest.folded.startswith("-")
    is_word = symbol.text.isalpha() and (_opens_description(line) or not _opens_description(rest))
    group = tariff.groups.in_cell(symbol) if stands_alone and not is_word else None
    return (group, rest) if group else (None, line)


def _joined(one: Mention, other: Mention) -> Mention:
    return Mention((*one.symbols, *other.symbols), Span.join([one.span, other.span]))


def _opens_description(text: Span) -> bool:
    return text.text[:1].isupper() and says(first_words(text, 1), "group.opener")
