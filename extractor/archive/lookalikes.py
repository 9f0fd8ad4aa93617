"""Comparing names and case numbers without the differences that OCR makes."""

import re

from extractor.polish.text import fold

_LETTER_SHAPES = str.maketrans("01lt58", "oiiisb")  # `ł` comes out as `l`, `t` or `1`
_CASE_SHAPES = str.maketrans("oil", "011")


def shape_of(word: str) -> str:
    """Equal for words that differ only in letters of one shape."""
    return fold(word).replace("rn", "m").replace("vv", "w").translate(_LETTER_SHAPES)


def case_key(case_number: str) -> str:
    """A case number without its punctuation and spacing. Two different digits never become one."""
    return re.sub(r"[\W_]", "", fold(case_number)).translate(_CASE_SHAPES)
