"""A decision as one HTML file that needs nothing else, with a close-up of each figure."""

import base64
from importlib.resources import files

from extractor.export.words import Language
from extractor.model import Evidence
from extractor.review.audit import Audit, Point, digest
from extractor.review.originals import Original, SourceSearch
from extractor.review.pictures import jpeg
from extractor.review.render import render

_CLOSE_UP_SIZE = (720, 400)


def report_html(audit: Audit, source: SourceSearch, language: Language) -> str:
    points: list[Point] = [*audit.figures.values(), *audit.findings.values()]
    # In page order, so that each page is drawn once.
    places = sorted({point.place for point in points if point.place}, key=lambda place: place.page)
    original = source.original
    return render(
        "report",
        language,
        audit=audit,
        tables=audit.tables(language),
        source=source,
        close_ups={place: _data_url(original, place) for place in places} if original else {},
        anchor=digest,
        styles=[(files(__package__) / "static" / name).read_text("utf-8") for name in ("tariff.css", "report.css")],
    )


def _data_url(original: Original, place: Evidence) -> str | None:
    picture = original.close_up(place)
    if picture is None:
        return None
    picture.thumbnail(_CLOSE_UP_SIZE)
    return "data:image/jpeg;base64," + base64.b64encode(jpeg(picture, quality=60)).decode()
