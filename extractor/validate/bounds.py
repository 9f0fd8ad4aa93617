"""The bounds of the tariff groups leave no gap and no overlap.

One tariff may hold several ladders side by side (low and high pressure, paper and e-invoice), so groups are not
compared in pairs. Instead each inner bound must meet its counterpart: a lower bound some upper bound, and the reverse.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal

from extractor.model import Decision, Figure, Section, Sector
from extractor.validate.objection import (
    MOST_COMPARED,
    Check,
    Objection,
    Valued,
    amounts,
    family,
    grouped,
    is_whole_tariff,
    one_slip_apart,
    printed,
)

_LADDERS = ("capacity", "annual")  # the measures by which a gas tariff's groups adjoin


def check_bounds(decision: Decision) -> Iterator[Objection]:
    bounds = [figure for figure in decision.select(Section.GROUP) if figure.item.endswith(("_min", "_max"))]
    is_gas = decision.sector is Sector.GAS
    for (measure, _, _), alike in grouped(bounds, lambda f: (f.item.rpartition("_")[0], f.gas_kind, f.area)).items():
        lows, highs = ({bound.value for bound in _side(alike, side)} for side in ("min", "max"))
        for ladder in grouped(alike, family).values():
            yield from _empty_ranges(ladder)
            if is_gas and measure in _LADDERS and is_whole_tariff(decision):
                yield from _loose_ends(ladder, lows, highs)
    if is_gas:
        yield from _shared_capacity(decision)


def _side(bounds: Sequence[Figure], side: str) -> list[Valued]:
    return amounts(figure for figure in bounds if figure.item.endswith(side))


def _empty_ranges(ladder: Sequence[Figure]) -> Iterator[Objection]:
    lows = {low.figure.group: low for low in _side(ladder, "min")}
    for high in _side(ladder, "max"):
        low = lows.get(high.figure.group)
        if low and low.figure.unit is high.figure.unit and low.value >= high.value:
            message = f"{high.figure.group} would run from {low.value} down to {printed(high.figure)}."
            yield Objection(Check.GROUP_BOUNDS, message, culprits=[low.figure, high.figure])


def _loose_ends(ladder: Sequence[Figure], lows: set[Decimal], highs: set[Decimal]) -> Iterator[Objection]:
    if len({figure.unit for figure in ladder}) > 1:
        return
    start = dict.fromkeys((figure.group for figure in ladder), Decimal(0))
    start |= {low.figure.group: low.value for low in _side(ladder, "min")}
    bottom, top = min(start.values()), max(start.values())
    # "Up to 110" and "from 111" meet too, as capacities and quantities are whole numbers.
    loose_lows = [low for low in _side(ladder, "min") if low.value > bottom and not {low.value, low.value - 1} & highs]
    loose_highs = [
        high
        for high in _side(ladder, "max")
        if start[high.figure.group] < top and not {high.value, high.value + 1} & lows
    ]
    loose = [*loose_highs, *loose_lows]
    if not loose:
        return
    if any(figure.value is None for figure in ladder):
        culprits = []  # the unreadable bound may be the missing counterpart
    elif loose_lows and loose_highs:
        culprits = _least_supported(loose)
    else:
        joints = sorted(lows & highs)[:MOST_COMPARED]
        culprits = [end.figure for end in loose if any(one_slip_apart(end.value, joint) for joint in joints)]
    ends = ", ".join(
        f"{end.figure.group} {'starts' if end.figure.item.endswith('min') else 'ends'} at {printed(end.figure)}"
        for end in loose
    )
    message = f"The groups leave a gap or overlap. No other group adjoins where {ends}."
    yield Objection(Check.GROUP_BOUNDS, message, culprits=culprits, witnesses=[end.figure for end in loose])


def _least_supported(ends: Sequence[Valued]) -> list[Figure]:
    """Of two values that should be one, the culprit is the one already doubted. Otherwise neither can be trusted."""
    doubted = [end.figure for end in ends if not end.figure.trusted]
    return doubted if doubted and len({end.value for end in ends}) == 2 else [end.figure for end in ends]


def _shared_capacity(decision: Decision) -> Iterator[Objection]:
    """Groups that are told apart by yearly use have the same upper capacity."""
    by_use = {(figure.group, family(figure)) for figure in decision.figures if figure.item.startswith("annual_")}
    floors = {(low.figure.group, family(low.figure)) for low in amounts(decision.select(Section.GROUP, "capacity_min"))}
    small = by_use - floors
    limits = [
        limit
        for limit in amounts(decision.select(Section.GROUP, "capacity_max"))
        if (limit.figure.group, family(limit.figure)) in small
    ]
    for ladder in grouped(limits, lambda limit: (family(limit.figure), limit.figure.unit)).values():
        usual, count = Counter(limit.value for limit in ladder).most_common(1)[0]
        odd = [limit for limit in ladder if limit.value != usual and one_slip_apart(limit.value, usual)]
        if odd:
            message = f"{odd[0].figure.group} ends at {printed(odd[0].figure)}, and the groups beside it at {usual}."
            culprits = odd if count > len(odd) else ladder
            yield Objection(Check.GROUP_BOUNDS, message, culprits=[limit.figure for limit in culprits])
