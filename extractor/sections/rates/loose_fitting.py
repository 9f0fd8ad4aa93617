"""Which column each figure of an OCR table's row stands in, where nothing shows the empty cells."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import combinations, groupby, islice, permutations

from extractor import catalogue
from extractor.layout.span import Span
from extractor.model import Section, Sector, Unit
from extractor.polish.numbers import decimal_places, parse_amount
from extractor.polish.units import find_units
from extractor.sections.common.vocabulary import locate_item
from extractor.sections.rates.loose_columns import LooseColumn
from extractor.sections.rates.meaning import fits_size, rates_in

Order = tuple[LooseColumn, ...]

_MOST_RATES = 7  # each order of them is tried
_MOST_CHOICES = 3000
_MOST_EXCISE = 2  # times the exempt price


@dataclass(frozen=True, eq=False)
class LooseFigure:
    number: Span
    gross: Span | None = None
    mark: str = ""  # a footnote tells it from a figure above or below it

    @cached_property
    def amount(self) -> Decimal | None:
        return parse_amount(self.number.text)


_Lines = Sequence[Sequence[LooseFigure]]


def best_orders(rates: list[list[LooseColumn]], heading: list[Span], rows: Sequence[tuple[str, _Lines]]) -> list[Order]:
    """The orders of columns that agree with each heading line, and leave the fewest rows unexplained."""
    if len(rates) > _MOST_RATES:
        return []
    hints = [(_places(line, rates), _units(line, rates)) for line in heading]
    orders = [order for order in _orders(rates) if _keeps_kin_together(order)]
    orders = [order for order in orders if all(_follows(order, *hint) for hint in hints)] or orders
    explained = {
        order: sum(any(True for _ in _fits(order, group, line, strict=True)) for group, lines in rows for line in lines)
        for order in orders
    }
    best = max(explained.values())
    return [order for order in orders if explained[order] == best] if best else []


def place(orders: list[Order], group: str, lines: _Lines) -> dict[LooseFigure, list[LooseColumn]]:
    """The columns that each figure can stand in. Those that marked figures fill are taken for the whole row."""
    placed = _placed(orders, group, [line for line in lines if any(figure.mark for figure in line)])
    taken = {columns[0] for figure, columns in placed.items() if figure.mark and len(columns) == 1}
    free = [tuple(column for column in order if column not in taken) for order in orders]
    placed |= _placed(free, group, [line for line in lines if not any(figure.mark for figure in line)])
    return {figure: placed[figure] for line in lines for figure in line if figure in placed}


def unit_of(column: LooseColumn, figure: LooseFigure) -> tuple[Unit, bool]:
    """Its unit, and whether its size leaves no other."""
    amount = figure.amount
    likely = [unit for unit in column.units if amount is not None and _has_shape(column, unit, amount)]
    return (likely or column.units)[0], len(likely or column.units) == 1


def _placed(orders: list[Order], group: str, lines: _Lines) -> dict[LooseFigure, list[LooseColumn]]:
    placed: dict[LooseFigure, list[LooseColumn]] = {}
    for line in lines:
        fits = [fit for order in orders for fit in _fits(order, group, line)]
        placed |= {figure: list(dict.fromkeys(fit[i] for fit in fits)) for i, figure in enumerate(line) if fits}
    return placed


def _orders(rates: list[list[LooseColumn]]) -> Iterator[Order]:
    """Prices by excise use come in any order. Other parts of a rate keep the catalogue's."""
    for arranged in permutations(rates):
        free = next((columns for columns in arranged if columns[0].qualifier == "excise"), [])
        for prices in permutations(free):
            yield tuple(column for columns in arranged for column in (prices if columns is free else columns))


def _keeps_kin_together(order: Order) -> bool:
    """The fixed and the variable rate for distribution share a title, and so the first word of their names."""
    families = [family for family, _ in groupby(column.item.name.partition("_")[0] for column in order)]
    return len(families) == len(set(families)) or Sector(order[0].item.sector) is Sector.HEAT


def _places(line: Span, rates: list[list[LooseColumn]]) -> list[str]:
    """The rates that a heading line names, from left to right."""
    items = [columns[0].item for columns in rates]
    found = {i.name: at for i in items if (at := locate_item(line, Sector(i.sector), Section.RATE, i.name))}
    return sorted(found, key=found.__getitem__)


def _units(line: Span, rates: list[list[LooseColumn]]) -> list[Unit]:
    sector = Sector(rates[0][0].item.sector)
    return [found.unit for found in find_units(line.text) if found.unit and rates_in(sector, found.unit)]


def _follows(order: Order, names: list[str], units: list[Unit]) -> bool:
    named, measured = (column.item.name for column in order), iter(order)
    return all(name in named for name in names) and all(any(unit in c.units for c in measured) for unit in units)


def _fits(order: Order, group: str, line: Sequence[LooseFigure], *, strict: bool = False) -> Iterator[Order]:
    """Each way of giving a line's figures to columns. A full row needs no telling shape: a misprint stays in place."""
    possible = tuple(column for column in order if _is_for(column, group))
    fitting = [
        chosen
        for chosen in islice(combinations(possible, len(line)), _MOST_CHOICES)
        if all(map(_suits, chosen, line)) and _is_ranked(chosen, line)
    ]
    # A group pays for its capacity or by the month, and seldom both.
    usual = [chosen for chosen in fitting if not {c.item.billed_on for c in chosen} >= {"month", "capacity_hour"}]
    yield from usual or fitting or ([possible] if len(line) == len(possible) and not strict else [])


def _is_for(column: LooseColumn, group: str) -> bool:
    usual = catalogue.qualifiers()[column.qualifier].usual_for(group) if column.qualifier else []
    return column.part in usual if column.part else not usual


def _suits(column: LooseColumn, figure: LooseFigure) -> bool:
    has_variants = any(catalogue.qualifiers()[name].read_from == "marks" for name in column.item.qualifiers)
    if figure.mark and not has_variants:
        return False
    return figure.amount is None or any(_has_shape(column, unit, figure.amount) for unit in column.units)


def _has_shape(column: LooseColumn, unit: Unit, amount: Decimal) -> bool:
    places = decimal_places(amount)
    is_monthly = unit.endswith(("/month", "/year"))
    return (places in (0, 2) if is_monthly else places >= 2) and fits_size(column.item, unit, amount)


def _is_ranked(columns: Order, line: Sequence[LooseFigure]) -> bool:
    """Excise only adds to a price, and gas costs more than its distribution."""
    amounts = {column: figure.amount for column, figure in zip(columns, line, strict=True) if figure.amount is not None}
    prices = {column.part: amount for column, amount in amounts.items() if "excise" in column.item.qualifiers}
    exempt = prices.get("exempt", min(prices.values(), default=None))
    if exempt is None:
        return True
    heating, engine = prices.get("heating"), prices.get("engine")
    engine_fits = heating is None or engine is None or (heating > exempt and (engine >= heating or engine == exempt))
    carriage = [a for c, a in amounts.items() if c.item.billed_on == "energy" and c.item.service == "distribution"]
    are_close = all(exempt <= price <= _MOST_EXCISE * exempt for price in prices.values())
    return engine_fits and are_close and all(rate < exempt for rate in carriage)
