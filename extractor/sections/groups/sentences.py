"""The bounds and marks of groups that are defined in sentences."""

import re
from itertools import pairwise

from extractor.layout.document import Paragraph
from extractor.layout.span import Span
from extractor.model import Unit
from extractor.polish.bounds import find_bounds
from extractor.sections.common.context import Tariff
from extractor.sections.common.passages import Passage, sentences
from extractor.sections.common.scope import Mention
from extractor.sections.common.vocabulary import locate, says
from extractor.sections.groups.bounds import (
    ELSEWHERE,
    MEASURES,
    GroupPlace,
    is_elsewhere,
    lost_hour,
    unit_among,
)


def parse_common_capacity(tariff: Tariff) -> None:
    """One sentence may give the capacity of every group."""
    for passage in tariff.passages:
        if not (isinstance(passage.block, Paragraph) and says(passage.own_text, "group.every")):
            continue
        for sentence in sentences(passage.own_text) if not is_elsewhere(passage, *ELSEWHERE) else ():
            bounds = find_bounds(sentence.text) if says(sentence, "group.every") else []
            if len(bounds) == 1 and bounds[0].upper and MEASURES.get(bounds[0].unit or Unit.NONE) == "capacity":
                place = GroupPlace(tariff, passage, Mention(tuple(tariff.groups.known), Span()), [])
                place.add_bound(sentence.cut(bounds[0].start, bounds[0].end), True, "capacity", bounds[0].unit)
                return


def with_sequels(parts: list[Span]) -> list[Span]:
    """ "To it belong …" goes on about the group that the sentence before named."""
    joined: list[Span] = []
    for previous, part in pairwise([Span(), *parts]):
        if previous and joined[-1] is previous and says(part.cut(0, 40), "group.recalled"):
            joined[-1] = Span.join([previous, part])
        else:
            joined.append(part)
    return joined


def parse_group_sentence(tariff: Tariff, passage: Passage, sentence: Span, tabled: set[str]) -> None:
    mentions = tariff.groups.in_text(sentence, in_label=True)
    bounds = find_bounds(sentence.text)
    first = min(
        (bound.start for bound in bounds), default=(locate(sentence, "group.prepaid") or (len(sentence.text),))[0]
    )
    for index, mention in enumerate(mentions):
        if first < mentions[0].start and says(sentence.cut(max(0, first - 110), first), "group.announced"):
            continue  # the bounds are those of a group whose symbol could not be read
        if re.search(r"(?:wyjatkiem|wylaczeniem|oprocz|poza)(?: grup\w*)? $", sentence.folded[: mention.start][-25:]):
            continue
        if first < mentions[0].start:  # "customers up to 110 kWh/h belong to group W-1"
            part = sentence.cut(mentions[index - 1].end if index else 0, mention.start)
        else:
            part = sentence.cut(mention.end, mentions[index + 1].start if index + 1 < len(mentions) else None)
        place = GroupPlace(tariff, passage, mention, [sentence, *passage.intro[:2]])
        if len(mention.symbols) == 1:
            place.add_marks(part)
        if tabled & set(mention.symbols):
            continue
        lead = passage.intro[:1] if passage.clause.is_list_item else []
        opening = sentence.cut(0, mentions[0].start)
        lead += [opening] if index and says(opening, "group.both") else []
        for text in (part, *(span for span in lead if not tariff.groups.in_text(span))):
            found = find_bounds(text.text)
            for bound in found:
                unit = unit_among(bound, found)
                if measure := MEASURES.get(unit or Unit.NONE):
                    place.add_bound(
                        text.cut(bound.start, bound.end), bound.upper, measure, unit, lost_hour(text, bound)
                    )
