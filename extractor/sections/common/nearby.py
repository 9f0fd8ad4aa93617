"""The words beside a figure, for wording that counts only there."""

from collections.abc import Callable, Sequence

from extractor.layout.span import Span


def first_words(span: Span, count: int) -> Span:
    words = span.text.split(" ", count)
    return span.cut(0, len(span.text) - len(words[-1])) if len(words) > count else span


def last_words(span: Span, count: int) -> Span:
    words = span.text.rsplit(" ", count)
    return span.cut(len(words[0])) if len(words) > count else span


def words_before(span: Span, position: int, count: int) -> Span:
    return last_words(span.cut(0, position), count)


def words_after(span: Span, position: int, count: int) -> Span:
    return first_words(span.cut(position), count)


def shares_of(span: Span, places: Sequence[tuple[int, int]], tells: Callable[[Span], object]) -> list[Span]:
    """The words that belong to each of several figures in one text.

    They stand before each figure if those before the first already tell what is asked, and else after each.
    """
    starts, ends = [start for start, _ in places], [end for _, end in places]
    if places and tells(span.cut(0, starts[0])):
        return [span.cut(start, end) for start, end in zip([0, *ends], starts, strict=False)]
    return [span.cut(start, end) for start, end in zip(ends, [*starts[1:], None], strict=False)]
