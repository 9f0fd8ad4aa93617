"""The parsers of groups, in the order in which they run."""

from extractor.sections.common.context import Tariff
from extractor.sections.groups.shared_bounds import settle_shared_bounds
from extractor.sections.groups.tables import parse_groups


def parse_group_criteria(tariff: Tariff) -> None:
    parse_groups(tariff)
    settle_shared_bounds(tariff.ledger)
