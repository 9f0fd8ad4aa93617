"""A regression on the terminal, and the crops for its HTML page."""

import base64
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path

from extractor.batch.summary import counted
from extractor.cli.views.terminal import say, say_table
from extractor.errors import InputError
from extractor.regression.changes import Direction, Regression, VerdictChange
from extractor.regression.measuring import Measurement
from extractor.regression.reports import Excerpt
from extractor.regression.verdicts import Verdict

_CROP_DPI = 150
_CROP_QUALITY = 60


def show_regression(regression: Regression, written: Path | None) -> None:
    """`written` is the baseline, if today's verdicts have just become it."""
    today, counts = regression.today, regression.counts
    for direction in reversed(Direction):  # the losses last, where the eye is
        for change in regression.changes:
            if change.direction is direction:
                say(f"{direction}: {change}")
    for message in regression.problems.values():
        say(f"not judged: {message}")
    if regression.changes or regression.problems:
        say()
    _show_totals(today)
    if drafts := sum(document.is_draft for document in today.documents.values()):
        say(f"{counted(drafts, 'decision')} judged by drafts, where right only means the same as when drafted.")
    if regression.new_documents and not written:
        say(f"Not in the baseline yet: {', '.join(regression.new_documents)}. Add them with --update.")
    if regression.has_other_readers:
        say("The baseline was made with other OCR engines, which doubt other figures: see --allow-flags.")
    allowed = f", {counted(counts[Direction.ALLOWED], 'new flag')} allowed" if counts[Direction.ALLOWED] else ""
    unjudged = f", {len(regression.problems)} not judged" if regression.problems else ""
    outcome = f"Wrote {written}" if written else "Passed" if regression.passed else "FAILED"
    say(f"{outcome}: {counts[Direction.GAINED]} gained, {counts[Direction.LOST]} lost{allowed}{unjudged}.")


def _show_totals(today: Measurement) -> None:
    totals = list(today.by_folder.items())
    if len(totals) > 1:
        totals.append(("all", today.totals))
    if totals:
        rows = ([folder, *(str(counts[verdict]) for verdict in Verdict)] for folder, counts in totals)
        say_table(["folder", *Verdict], rows, numeric=range(1, len(Verdict) + 1))
        say()


def excerpts_from(today: Measurement) -> Callable[[VerdictChange], Excerpt]:
    from extractor.read.picture import page_picture, source_lines  # these load the imaging libraries
    from extractor.review.pictures import close_up, jpeg, upright, upright_box

    page = lru_cache(maxsize=1)(page_picture)

    def excerpt_at(change: VerdictChange) -> Excerpt:
        file, place = today.documents[change.document].file, change.place
        try:
            if place and place.box:
                picture = upright(page(file, place.page, _CROP_DPI), place.turn)
                crop = jpeg(close_up(picture, upright_box(place.box, place.turn)), _CROP_QUALITY)
                return Excerpt(picture="data:image/jpeg;base64," + base64.b64encode(crop).decode())
            if place and place.line:
                return Excerpt(line="".join((source_lines(file, place.page) or [])[place.line - 1 : place.line]))
        except InputError as error:  # the place is the baseline's, and the file has lost that page since
            return Excerpt(line=str(error))
        return Excerpt()

    return excerpt_at
