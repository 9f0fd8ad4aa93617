"""What a tariff group's symbol says, by the custom that operators and sellers share."""

import re


def is_prepaid_symbol(group: str) -> bool:
    """Whether the group is numbered 0, as prepaid groups are. Old tariffs gave that number to ordinary groups too."""
    return re.fullmatch(r"[^0-9]+0([^0-9].*)?", group) is not None


def without_area(group: str) -> str:
    """`W-3.6_PO` is group `W-3.6` in one tariff area."""
    return group.partition("_")[0]


def plain_spelling(group: str) -> str:
    """The same for `w3`, `W – 3` and `W-3`."""
    return re.sub(r"[^\w.]|_", "", group.casefold().replace(",", "."))


def group_number(group: str) -> int | None:
    """The first number of the symbol: 3 in `W-3.6_PO`."""
    number = re.search(r"[0-9]+", group)
    return int(number[0]) if number else None


def is_household_symbol(electricity_group: str) -> bool:
    return electricity_group.startswith("G")


def is_unmetered_symbol(electricity_group: str) -> bool:
    return without_area(electricity_group) == "R"
