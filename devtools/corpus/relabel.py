"""Brings golden JSON up to date from a decision's clean text, after a change to the schema or to the text."""

from devtools.corpus.specimens import DECISIONS, Specimen
from extractor.batch.single import extract_file
from extractor.model import FigureKey, Golden, GoldenFigure
from extractor.read.options import ReadOptions
from extractor.validate.golden import Outcome, compare

_LABELLER = "extraction"


def with_extracted_figures(specimen: Specimen) -> Golden:
    """Trusted figures replace those that differ, and are marked as extracted. Nothing is removed."""
    figures = list(specimen.golden.figures)
    options = ReadOptions(sectors=specimen.sectors)
    for decision in extract_file(DECISIONS / f"{specimen.name}.txt", options, cache=False):
        for comparison in compare(decision, specimen.golden):
            figure = comparison.figure
            if figure and figure.trusted and comparison.outcome is not Outcome.AGREES:
                key = figure.model_dump(include=set(FigureKey.model_fields))
                entry = GoldenFigure(**key, value=figure.value, unit=figure.unit, by=_LABELLER)
                if comparison.entry in figures:
                    figures[figures.index(comparison.entry)] = entry
                else:
                    figures.append(entry)
    return specimen.golden.model_copy(update={"figures": tuple(figures)})
