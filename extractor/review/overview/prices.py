"""Rates across companies and years: a ranking, a table by year, and the lines of a plot."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from statistics import median_low
from typing import NamedTuple

from extractor import catalogue
from extractor.dataset.rows import RateRow
from extractor.dataset.selecting import is_trusted, rate_days, rate_detail
from extractor.export.words import Language, items_of
from extractor.model import Section
from extractor.validate.objection import grouped

_DAY = timedelta(days=1)


class Price(NamedTuple):
    row: RateRow
    amount: Decimal
    """In the unit of its history."""


class YearOfPrices(NamedTuple):
    year: int
    companies: int
    lowest: Price
    middle: Price
    highest: Price


@dataclass(frozen=True)
class PriceHistory:
    """One charge's trusted and dated rates. Prices per m³ and per kWh are never joined: no fixed factor links them."""

    sector: str
    item: str
    unit: str
    prices: list[Price]
    first: date
    last: date

    @property
    def highest(self) -> Price:
        return max(self.prices, key=_amount)

    @cached_property
    def years(self) -> list[YearOfPrices]:
        return list(self._by_year())

    def _by_year(self) -> Iterator[YearOfPrices]:
        """The middle is the median of the companies' own medians, so that one with many groups counts once."""
        years = ((year, price) for price in self.prices for year in self._years_of(price.row))
        for year, pairs in sorted(grouped(years, lambda pair: pair[0]).items(), reverse=True):
            prices = [price for _, price in pairs]
            own = [_middle(each) for each in grouped(prices, lambda price: price.row.company_key).values()]
            yield YearOfPrices(year, len(own), min(prices, key=_amount), _middle(own), max(prices, key=_amount))

    def plot(self, language: Language, address: Callable[[RateRow], str]) -> list[dict[str, object]]:
        """A line for each group and variant, and one for the median. A step ends on the day after its last."""

        def step(price: Price, first: date, last: date) -> list[object]:
            drawn = str(max(first, self.first)), str(min(last, self.last) + _DAY)
            told = language.plain(price.amount), rate_days(price.row, language)
            return [*drawn, float(price.amount), *told, address(price.row)]

        own = grouped(self.prices, lambda price: (price.row.company, rate_detail(price.row, language)))
        lines: list[dict[str, object]] = [
            {"company": company, "detail": detail, "steps": [step(each, *self._days_of(each.row)) for each in prices]}
            for (company, detail), prices in own.items()
        ]
        if any(year.companies > 1 for year in self.years):
            steps = [step(year.middle, date(year.year, 1, 1), date(year.year, 12, 31)) for year in self.years]
            lines.append({"company": language.say("price.median"), "detail": "", "steps": steps, "median": True})
        return lines

    def _days_of(self, row: RateRow) -> tuple[date, date]:
        return max(row.valid_from or self.first, self.first), min(row.valid_to or self.last, self.last)

    def _years_of(self, row: RateRow) -> range:
        first, last = self._days_of(row)
        return range(first.year, last.year + 1)


def price_histories(rows: Iterable[RateRow], first: date | None, last: date | None) -> list[PriceHistory]:
    """In the catalogue's order of charges, and within one the unit of the latest rates first."""
    sound = (row for row in rows if is_trusted(row) and row.valid_from and row.base_value is not None)
    by_charge = grouped(sound, lambda row: (row.sector, row.item, row.base_unit))
    histories = sorted(
        (_history(each, first, last) for each in by_charge.values()), key=lambda each: each.last, reverse=True
    )
    return sorted(histories, key=lambda each: (each.sector, items_of(Section.RATE).index(each.item)))


def _history(rows: Sequence[RateRow], first: date | None, last: date | None) -> PriceHistory:
    ((unit, _),) = Counter(row.unit for row in rows).most_common(1)
    power, _ = catalogue.base_unit(unit) or (0, unit)
    prices = [Price(row, (row.base_value or Decimal(0)).scaleb(-power)) for row in rows]
    begun = [row.valid_from for row in rows if row.valid_from]
    ended = [row.valid_to or max(date.today(), *begun) for row in rows]
    days = max(min(begun), first or date.min), min(max(ended), last or date.max - _DAY)
    return PriceHistory(rows[0].sector, rows[0].item, unit, prices, days[0], max(days))


def _amount(price: Price) -> Decimal:
    return price.amount


def _middle(prices: Sequence[Price]) -> Price:
    """One of the prices, and no mean of two, so that it has a place in a document."""
    amount = median_low(map(_amount, prices))
    return next(price for price in prices if price.amount == amount)
