"""Whether a document is about gas, heat or electricity."""

from collections import Counter
from collections.abc import Iterable

from extractor.layout.span import Span
from extractor.model import Sector
from extractor.polish.case_numbers import find_case_numbers
from extractor.sections.common.vocabulary import locate, named_in

# The registry's codes for the matter, which stand in every case number.
TARIFF_FILES = {"4210": Sector.HEAT, "4211": Sector.ELECTRICITY, "4212": Sector.GAS}
TARIFF_FILES |= {"820": Sector.HEAT, "821": Sector.ELECTRICITY, "822": Sector.GAS}  # until 2004


def filed_under(lines: Iterable[Span]) -> Sector | None:
    """The sector in whose tariffs the registry has filed a case number of these lines."""
    sectors = [TARIFF_FILES.get(number.subject) for line in lines for number in find_case_numbers(line.text)]
    return Sector.GAS if Sector.GAS in sectors else next(filter(None, sectors), None)


def subject_of(heading: Span, filed: Sector | None, body: Iterable[Span]) -> str | None:
    """A sector, or `water`: by the tariff's name, or else by the case number, or else by what the text dwells on."""
    if filed is Sector.GAS:
        return filed
    # "Taryfa dla ciepła z paliwa gazowego" is for heat: of two names that begin together, the shorter counts.
    places = {name: locate(heading, f"tariff_for.{name}") or (0, 0) for name in named_in(heading, "tariff_for")}
    return min(places, key=places.__getitem__, default=None) or filed or _most_mentioned([heading, *body])


def is_plainly_about_other(text: Span, sectors: frozenset[Sector]) -> bool:
    """Whether a text names a tariff for something else, and shows no sign of the sectors that are wanted."""
    named = named_in(text, "tariff_for")
    signs = {*named, *named_in(text, "series"), filed_under([text])}
    return bool(named) and signs.isdisjoint(sectors)


def _most_mentioned(texts: Iterable[Span]) -> str | None:
    mentions = Counter(subject for text in texts for subject in named_in(text, "mention"))
    return max(mentions, key=lambda subject: (mentions[subject], subject == Sector.GAS), default=None)
