"""The criteria of gas groups that are defined in sentences."""

from itertools import pairwise

from extractor.layout.document import Paragraph
from extractor.layout.span import Span
from extractor.model import Unit
from extractor.polish.bounds import find_bounds
from extractor.polish.measures import KPA, MPA
from extractor.sections.common.context import TariffText
from extractor.sections.common.mentions import Mention
from extractor.sections.common.nearby import first_words, words_before
from extractor.sections.common.passages import Passage, sentences
from extractor.sections.common.vocabulary import locate, says
from extractor.sections.groups.criteria import (
    CHARGE_TOPICS,
    MEASURES,
    GroupPlace,
    bounds_with_units,
    defines_groups,
    groups_in,
    is_elsewhere,
    lost_hour,
    measure_of,
)

_OPENING_WORDS = 6
_ANNOUNCING_WORDS = 16


def parse_sentences(tariff: TariffText, tabled: set[str]) -> None:
    """`tabled` are the groups on whose capacity and yearly quantity a table has the last word."""
    for passage in tariff.passages:
        block = passage.block
        if isinstance(block, Paragraph) and tariff.groups.in_text(block.span, in_label=True):
            for sentence in _with_sequels(sentences(block.span)) if defines_groups(passage) else ():
                _parse_sentence(tariff, passage, sentence, tabled)


def parse_common_capacity(tariff: TariffText) -> None:
    """One sentence may give the capacity of every group."""
    for passage in tariff.passages:
        if not (isinstance(passage.block, Paragraph) and says(passage.own_text, "group.every")):
            continue
        for sentence in sentences(passage.own_text) if not is_elsewhere(passage, *CHARGE_TOPICS) else ():
            bounds = find_bounds(sentence.text) if says(sentence, "group.every") else []
            if len(bounds) == 1 and bounds[0].upper and MEASURES.get(bounds[0].unit or Unit.NONE) == "capacity":
                place = GroupPlace(tariff, passage, Mention(tuple(tariff.groups.known), Span()), [])
                place.add_bound(sentence.cut(bounds[0].start, bounds[0].end), True, "capacity", bounds[0].unit)
                return


def _with_sequels(parts: list[Span]) -> list[Span]:
    """A sentence such as "To it belong …" goes on about the group that the one before named."""
    joined: list[Span] = []
    for previous, part in pairwise([Span(), *parts]):
        if previous and joined[-1] is previous and says(first_words(part, _OPENING_WORDS), "group.recalled"):
            joined[-1] = Span.join([previous, part])
        else:
            joined.append(part)
    return joined


def _parse_sentence(tariff: TariffText, passage: Passage, sentence: Span, tabled: set[str]) -> None:
    mentions = groups_in(tariff, sentence)
    for mention, own_words in _shares(sentence, mentions):
        if says(words_before(sentence, mention.start, 2), "group.excepted"):
            continue
        if says(first_words(own_words, _OPENING_WORDS), "group.not_counted"):
            continue
        place = GroupPlace(tariff, passage, mention, [sentence, *passage.intro[:2]])
        if len(mention.symbols) == 1:
            place.add_marks(own_words)
        if tabled.isdisjoint(mention.symbols):
            if find_bounds(own_words.text) and _first_criterion(sentence) > mentions[0].start:
                place.add_pressure(sentence.cut(0, mentions[0].start))
            for text in (own_words, *_common_words(tariff, passage, sentence, mentions[0])):
                _enter_bounds(place, text)


def _shares(sentence: Span, mentions: list[Mention]) -> list[tuple[Mention, Span]]:
    """Each group with the part of the sentence that is about it."""
    if not mentions:
        return []
    first = _first_criterion(sentence)
    if first >= mentions[0].start or says(sentence.cut(0, mentions[0].start), "group.both"):
        ends = [*(mention.start for mention in mentions[1:]), None]
        return [(mention, sentence.cut(mention.end, end)) for mention, end in zip(mentions, ends, strict=True)]
    if says(words_before(sentence, first, _ANNOUNCING_WORDS), "group.announced"):
        return []  # the bounds are those of a group whose symbol could not be read
    # "Customers up to 110 kWh/h belong to group W-1."
    starts = [0, *(mention.end for mention in mentions[:-1])]
    return [(mention, sentence.cut(start, mention.start)) for mention, start in zip(mentions, starts, strict=True)]


def _first_criterion(sentence: Span) -> int:
    """The network's pressure may come before groups that are each followed by their own bounds."""
    starts = [bound.start for bound, unit in bounds_with_units(sentence) if unit not in (MPA, KPA)]
    prepaid = locate(sentence, "group.prepaid")
    return min(starts, default=prepaid[0] if prepaid else len(sentence.text))


def _common_words(tariff: TariffText, passage: Passage, sentence: Span, first: Mention) -> list[Span]:
    """What a list's introduction or a sentence's opening says of all the groups that follow."""
    leads = passage.intro[:1] if passage.clause.is_list_item else []
    opening = sentence.cut(0, first.start)
    if says(opening, "group.both"):
        leads.append(opening)
    return [span for span in leads if not tariff.groups.in_text(span)]


def _enter_bounds(place: GroupPlace, text: Span) -> None:
    place.add_pressure(text)
    for bound, unit in bounds_with_units(text):
        measure = measure_of(text, bound, unit)
        if measure and measure != "pressure":
            place.add_bound(text.cut(bound.start, bound.end), bound.upper, measure, unit, lost_hour(text, bound))
