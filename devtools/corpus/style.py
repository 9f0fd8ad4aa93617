"""How one company's typist would have set a decision."""

from dataclasses import dataclass
from enum import StrEnum
from random import Random
from typing import Self

from devtools.corpus.fonts import Family, installed_families


class Rules(StrEnum):
    FULL = "full"
    ROWS = "rows"
    NONE = "none"
    GREY = "grey"  # full rules, and every other row shaded


@dataclass(frozen=True)
class Style:
    """Lengths are in points."""

    family: Family
    size: float
    leading: float  # as a multiple of the size
    margin: float
    justified: bool
    centred_titles: bool
    hanging_numbers: bool
    running_head: bool
    page_label: str
    rules: Rules
    rule_width: float
    table_size: float
    cell_padding: float
    figures_right: bool
    bold_headings: bool
    repeat_headings: bool
    raised_digits: bool  # `³` as a small raised 3, as word processors set it, or as the font's own sign

    @classmethod
    def drawn(cls, random: Random) -> Self:
        size = random.choice((10, 10.5, 11, 11, 12))
        return cls(
            family=random.choice(installed_families()),
            size=size,
            leading=random.uniform(1.15, 1.4),
            margin=random.uniform(50, 78),
            justified=random.random() < 0.65,
            centred_titles=random.random() < 0.5,
            hanging_numbers=random.random() < 0.5,
            running_head=random.random() < 0.4,
            page_label=random.choice(("{}", "{}", "- {} -", "Strona {}", "str. {}")),
            rules=random.choices(list(Rules), weights=(4, 2, 2, 2))[0],
            rule_width=random.choice((0.4, 0.5, 0.75, 1)),
            table_size=max(9, size - random.choice((0, 1, 1, 2))),
            cell_padding=random.choice((1.5, 2.5, 3, 4)),
            figures_right=random.random() < 0.3,
            bold_headings=random.random() < 0.5,
            repeat_headings=random.random() < 0.5,
            raised_digits=random.random() < 0.7,
        )
