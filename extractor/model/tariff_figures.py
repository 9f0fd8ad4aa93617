"""Figures whose values have one type, and the lists in which the typed tariff keeps them."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Self

from extractor.model.base import Record
from extractor.model.figure import DATE_ITEMS, TEXT_ITEMS, Figure


class AmountFigure(Figure):
    value: Decimal | None = None
    """Net, in the printed unit. Absent when the figure is unreadable."""


class DateFigure(Figure):
    value: date | None = None


class TextFigure(Figure):
    value: str | None = None


def typed_figure(figure: Figure) -> Figure:
    """The same figure, of the class that its item calls for."""
    kind = TextFigure if figure.item in TEXT_ITEMS else DateFigure if figure.item in DATE_ITEMS else AmountFigure
    return figure if isinstance(figure, kind) else kind.model_construct(**vars(figure))


class FigureList(Record):
    """One part of a tariff, such as its fees: `fees["seal"].value`."""

    amounts: tuple[AmountFigure, ...] = ()
    texts: tuple[TextFigure, ...] = ()
    """What the tariff says in words, such as the rule that a formula follows."""

    @classmethod
    def of(cls, figures: Iterable[Figure]) -> Self:
        typed = [typed_figure(figure) for figure in figures]
        return cls(
            amounts=tuple(figure for figure in typed if isinstance(figure, AmountFigure)),
            texts=tuple(figure for figure in typed if isinstance(figure, TextFigure)),
        )

    def all(self, *items: str) -> list[AmountFigure]:
        """The amounts of these items, whatever their qualifier, area and dates."""
        return [figure for figure in self.amounts if figure.item in items]

    def get(
        self, item: str, qualifier: str = "", *, area: str = "", gas_kind: str = "", on: date | None = None
    ) -> AmountFigure | None:
        """The one amount that fits. Raises `KeyError` where several do, since a guess could be the wrong one."""
        found = [
            figure
            for figure in self.all(item)
            if figure.qualifier == qualifier
            and (not area or figure.area in (area, ""))
            and (not gas_kind or figure.gas_kind in (gas_kind, ""))
            and (on is None or (figure.valid_from or on) <= on <= (figure.valid_to or on))
        ]
        if len(found) > 1:
            names = ", ".join(figure.id for figure in found)
            raise KeyError(f"{len(found)} figures fit: {names}. Give area=, gas_kind= or on=, or use all().")
        return found[0] if found else None

    def text(self, item: str) -> TextFigure | None:
        return next((figure for figure in self.texts if figure.item == item), None)

    def missing(self, item: str, qualifier: str = "") -> KeyError:
        stated = dict.fromkeys(f"{figure.item} {figure.qualifier}".strip() for figure in self.amounts)
        return KeyError(f"No {f'{item} {qualifier}'.strip()} is stated. There is: {', '.join(stated) or 'nothing'}.")

    def __getitem__(self, item: str) -> AmountFigure:
        if figure := self.get(item):
            return figure
        raise self.missing(item)

    def __contains__(self, item: str) -> bool:
        return any(figure.item == item for figure in (*self.amounts, *self.texts))
