"""Whether a seller's prices of electricity hold the excise, which a bill otherwise adds."""

from extractor.model import FigureKey, Section
from extractor.sections.charges.entering import enter_rule, is_stated
from extractor.sections.common.context import TariffText
from extractor.sections.common.entries import Entry
from extractor.sections.common.vocabulary import says

_EXCISE = FigureKey(section=Section.DECISION, item="excise")


def parse_excise(tariff: TariffText, entries: list[Entry]) -> None:
    """The first statement stands: a table for consumers may follow, with the taxes added."""
    if not is_stated(tariff, Section.RATE, "energy_price"):
        return
    for entry in entries:
        kinds = [kind for kind in ("included", "excluded") if says(entry.text, f"excise_in_prices.{kind}")]
        if len(kinds) == 1:
            enter_rule(tariff, entry.passage, _EXCISE, entry.text, f"excise_in_prices.{kinds[0]}", kinds[0])
