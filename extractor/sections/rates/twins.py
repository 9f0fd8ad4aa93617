"""Net and gross figures that stand side by side without a word on which is which."""

from collections.abc import Sequence
from decimal import Decimal

from extractor.layout.span import Span
from extractor.polish.numbers import parse_amount

_VAT_FACTORS = (Decimal("1.23"), Decimal("1.22"), Decimal("1.08"))


def are_twins(one: Span, other: Span) -> bool:
    first, second = parse_amount(one.text), parse_amount(other.text)
    if not first or not second:
        return False
    return any(abs(max(first, second) / min(first, second) - factor) < Decimal("0.004") for factor in _VAT_FACTORS)


def pair_up(cells: Sequence[Span]) -> list[tuple[Span, Span | None]]:
    """Each net figure with its gross one. A misprinted pair follows the order of the row's sound ones."""
    pairs = list(zip(cells[::2], cells[1::2], strict=False))
    gross_first = any(are_twins(a, b) and (parse_amount(a.text) or 0) > (parse_amount(b.text) or 0) for a, b in pairs)
    return [(b, a) if gross_first else (a, b) for a, b in pairs] if len(cells) % 2 == 0 else []
