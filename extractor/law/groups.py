"""What a tariff group's symbol says, by the custom that operators and sellers share."""

import re


def is_prepaid_symbol(group: str) -> bool:
    """Whether the group is numbered 0, as prepaid groups are. Old tariffs gave that number to ordinary groups too."""
    return re.fullmatch(r"[^0-9]+0([^0-9].*)?", group) is not None


def without_area(group: str) -> str:
    """`W-3.6_PO` is group `W-3.6` in one tariff area."""
    return group.partition("_")[0]
