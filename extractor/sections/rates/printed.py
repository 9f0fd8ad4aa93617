"""A rate as a table or a sentence gives it, before it is entered."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from extractor.catalogue import Item
from extractor.layout.span import Span
from extractor.model import Unit
from extractor.sections.common.mentions import Mention


@dataclass(frozen=True)
class PrintedRate:
    number: Span
    item: Item
    unit: Unit
    groups: Mention | None
    near: Sequence[Span]  # the words that belong to this figure alone: its headings, its phrase
    bands: Sequence[Span] = ()
    rests_on: Sequence[Span] = ()
    doubt: str = ""
    gross: bool = False
    parts: Mapping[str, str] = field(default_factory=dict)  # by qualifier, where it is not for `near` to say
    area: str = ""
    earlier_bands: Sequence[Span] = ()
    mark: str = ""  # its footnote's
    shares_cell: bool = False  # with another figure, which something must tell it from
