"""A group's prices over a company's decisions, as the coordinates of small step plots."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from extractor.export.summary import SummaryColumn
from extractor.export.words import Language
from extractor.model import Decision, Figure, Section, Unit, in_base_unit

WIDTH, HEIGHT = 560, 220
LEFT, RIGHT, TOP, BOTTOM = 56, WIDTH - 16, 26, HEIGHT - 30
_INSET = 36
_LABEL_WIDTH = 72


class Price(NamedTuple):
    day: date
    figure: Figure
    decision_id: str
    amount: Decimal
    """In the unit of its plot."""


class Point(NamedTuple):
    x: float
    y: float
    price: Price
    labelled: bool


class Plot(NamedTuple):
    title: str
    unit: Unit
    points: list[Point]
    levels: list[tuple[float, Decimal]]

    @property
    def steps(self) -> str:
        """An SVG path: a price holds until the next one."""
        first, *others = self.points
        return f"M{first.x} {first.y}" + "".join(f"H{point.x}V{point.y}" for point in others) + f"H{RIGHT}"


def price_plots(decisions: Iterable[tuple[str, Decision]], group: str, language: Language) -> list[Plot]:
    """One plot for each charge. Prices per m³ and per kWh are never joined, since no fixed factor links them."""
    series: dict[tuple[str, str, str, Unit], list[Price]] = {}
    for decision_id, decision in decisions:
        for figure in decision.select(Section.RATE):
            day = figure.valid_from or decision.date_of("date")
            if figure.group == group and figure.base and day:
                amount, unit = figure.base
                key = (figure.item, figure.qualifier, figure.area, unit)
                series.setdefault(key, []).append(Price(day, figure, decision_id, amount))
    charges = sorted(series.values(), key=lambda prices: SummaryColumn.of(prices[0].figure, language))
    return [_plot(sorted(prices, key=lambda price: price.day), language) for prices in charges]


def _plot(prices: list[Price], language: Language) -> Plot:
    latest = prices[-1].figure
    prices = [_in_unit(price, latest.unit) for price in prices]
    step = _round_step(max(price.amount for price in prices) / 4)
    levels = [step * count for count in range(int(max(price.amount for price in prices) / step) + 2)]
    first, days = prices[0].day, (prices[-1].day - prices[0].day).days

    def y(amount: Decimal) -> float:
        return round(BOTTOM - float(amount / levels[-1]) * (BOTTOM - TOP), 1)

    points: list[Point] = []
    room_until = float("inf")
    for price in reversed(prices):  # where labels would collide, the later price keeps its own
        share = (price.day - first).days / days if days else 0.5
        x = round(LEFT + _INSET + share * (RIGHT - LEFT - 2 * _INSET), 1)
        points.insert(0, Point(x, y(price.amount), price, labelled=x <= room_until))
        if points[0].labelled:
            room_until = x - _LABEL_WIDTH
    title = language.figure_name(latest.model_copy(update={"group": "", "valid_from": None, "valid_to": None}))
    return Plot(title, latest.unit, points, [(y(level), level) for level in levels])


def _in_unit(price: Price, unit: Unit) -> Price:
    one, _ = in_base_unit(Decimal(1), unit) or (Decimal(1), unit)
    return price._replace(amount=price.amount.scaleb(-one.adjusted()))


def _round_step(least: Decimal) -> Decimal:
    """The first of 1, 2, 5, 10, 20 … at any scale that is at least `least`."""
    if least <= 0:
        return Decimal(1)
    steps = (Decimal(digit).scaleb(least.adjusted() + power) for digit, power in ((1, 0), (2, 0), (5, 0), (1, 1)))
    return next(step for step in steps if step >= least)
