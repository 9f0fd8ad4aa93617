"""Finds the figure of one decision that stands for the same thing as a figure of another."""

from collections.abc import Iterable

from extractor.model import Figure


def counterparts(figure: Figure, others: Iterable[Figure]) -> list[Figure]:
    """Those with the same key. Failing that, those that differ only in an area or gas kind that one leaves out.

    Dates of their own are not compared. An amendment often omits the gas kind that the tariff's table names.
    """
    fitting = [
        other
        for other in others
        if (other.section, other.item, other.group, other.qualifier)
        == (figure.section, figure.item, figure.group, figure.qualifier)
        and _fits(figure.area, other.area)
        and _fits(figure.gas_kind, other.gas_kind)
    ]
    return [other for other in fitting if (other.area, other.gas_kind) == (figure.area, figure.gas_kind)] or fitting


def _fits(one: str, other: str) -> bool:
    return one == other or not one or not other
