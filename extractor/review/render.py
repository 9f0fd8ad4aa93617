"""The templates of the review page and the report. Whatever they are given is escaped."""

from collections.abc import Iterable
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from extractor import catalogue
from extractor.export.messages import finding_message, in_language
from extractor.export.rows import storable
from extractor.export.words import Language, dictionary
from extractor.model import Figure, Reading, typed_value
from extractor.review.audit import FigurePoint
from extractor.review.pictures import upright_box

_TEMPLATES = Environment(
    loader=PackageLoader("extractor.review"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def _as_value_of(text: str, figure: Figure) -> object:
    """A stored value, such as a suggestion, typed so that it is shown in the reader's language."""
    try:
        return typed_value(figure.item, text)
    except ValueError:
        return text


def _by_reader(readings: Iterable[Reading]) -> dict[str, str]:
    """A reader may have looked at several crops. Only what it saw differently is worth the room."""
    texts: dict[str, list[str]] = {}
    for reading in readings:
        texts.setdefault(reading.reader.partition(",")[0], []).append(reading.text or "–")
    return {reader: " | ".join(dict.fromkeys(seen)) for reader, seen in texts.items()}


_TEMPLATES.filters.update(as_value_of=_as_value_of, by_reader=_by_reader, upright=upright_box)
_TEMPLATES.globals.update(
    finding_message=finding_message, in_language=in_language, qualifiers_of=catalogue.qualifiers, dictionary=dictionary
)
_TEMPLATES.tests.update(figure=lambda point: isinstance(point, FigurePoint))


def render(template: str, language: Language, **values: Any) -> str:
    return storable(_TEMPLATES.get_template(f"{template}.html").render(language=language, say=language.say, **values))
