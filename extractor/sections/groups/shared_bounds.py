"""Settling a doubtful bound by the next group's."""

from extractor.sections.common.ledger import Ledger


def settle_shared_bounds(ledger: Ledger) -> None:
    """Where all readers saw 110 and only the ink left room for a comma, the next group's clear 110 settles it."""
    bounds = [figure for figure in ledger.figures.values() if figure.item.endswith(("_min", "_max"))]
    clear = {(figure.unit, figure.value) for figure in bounds if figure.trusted}
    for figure in bounds:
        readings = {reading.text for reading in figure.evidence.readings}
        is_unanimous = len(figure.evidence.readings) > 1 and readings == {figure.evidence.raw}
        if ledger.doubts_only_the_digits(figure) and is_unanimous and (figure.unit, figure.value) in clear:
            ledger.vouch_for(figure)
