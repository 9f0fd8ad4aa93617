"""Sharing out the figures of a row in OCR text, where it has fewer than there are groups across the top."""

import re
from collections.abc import Sequence
from dataclasses import replace

from extractor.layout.span import Token
from extractor.sections.rates.printed import PrintedRate
from extractor.sections.rates.qualifying import parts_named, qualifiers_of


def shared_out(rates: Sequence[PrintedRate]) -> list[PrintedRate]:
    """Of one row's every figure under every group, those that belong there.

    Its words leave out the groups that lack such a zone or phase, and marked figures are for the groups with variants.
    """
    groups = list(dict.fromkeys(map(_group, rates)))
    figures = {rate.number.tokens[0]: rate.mark for rate in rates}
    if len(figures) == 1 and rates[0].item.national:
        return list(rates)
    fitting = [group for group in groups if _has_such(rates[0], group)]
    varied = [group for group in fitting if _has_variants(rates[0], group)] if any(figures.values()) else []
    owners: dict[Token, str] = {}
    for mark in set(figures.values()):
        line = [figure for figure in figures if figures[figure] == mark]
        takers = varied if mark else [group for group in fitting if group not in varied]
        if len(line) != len(takers):
            doubt = "its row has fewer figures than there are groups"
            return [replace(rate, doubt=doubt) for rate in rates if len(line) == 1 and _group(rate) in takers]
        owners |= dict(zip(line, takers, strict=True))
    return [rate for rate in rates if owners[rate.number.tokens[0]] == _group(rate)]


def _group(rate: PrintedRate) -> str:
    return rate.groups.symbols[0] if rate.groups else ""


def _has_such(rate: PrintedRate, group: str) -> bool:
    return all(set(parts_named(q, rate.near)) <= set(q.usual_for(group)) for q in qualifiers_of(rate))


def _has_variants(rate: PrintedRate, group: str) -> bool:
    return any(q.read_from == "marks" and re.fullmatch(q.groups, group) for q in qualifiers_of(rate))
