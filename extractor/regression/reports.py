"""A regression for other programs, as JSON and JUnit XML, and for people, as one HTML page."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable
from importlib.resources import files
from typing import Any, NamedTuple
from xml.etree import ElementTree

from extractor.regression.changes import Direction, Regression, VerdictChange
from extractor.regression.measuring import folder_of
from extractor.regression.verdicts import Verdict

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_JUNIT_TAGS = {Direction.LOST: "failure", Direction.ALLOWED: "skipped"}
_JUNIT_COUNTS = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}


class Excerpt(NamedTuple):
    """What the source shows at a change: a picture as a data URL, or a line of text."""

    picture: str = ""
    line: str = ""


def as_json(regression: Regression) -> dict[str, Any]:
    today = regression.today
    return {
        "format": "taryfa-regression",
        "passed": regression.passed,
        **{direction.value: regression.counts[direction] for direction in Direction},
        "changes": [_change_json(change) for change in regression.changes],
        "problems": [{"document": name, "message": message} for name, message in regression.problems.items()],
        "new_documents": regression.new_documents,
        "documents": len(today.documents),
        "drafts": sum(document.is_draft for document in today.documents.values()),
        "totals": _counts_json(today.totals),
        "folders": {folder: _counts_json(counts) for folder, counts in today.by_folder.items()},
        "readers": today.readers,
    }


def _change_json(change: VerdictChange) -> dict[str, Any]:
    return {
        "document": change.document,
        "figure": change.figure,
        "direction": change.direction,
        "before": change.before,
        "after": change.after,
        "golden": change.wanted,
        "read": change.got,
        "page": change.place and change.place.page,
        "line": change.place and change.place.line,
        "clause": change.clause,
    }


def _counts_json(counts: Counter[Verdict]) -> dict[str, int]:
    return {verdict.value: counts[verdict] for verdict in Verdict}


def as_junit(regression: Regression) -> bytes:
    """A suite for each folder. A document is one case, or else one for each figure that it lost."""
    by_document = defaultdict(list)
    for change in regression.changes:
        if change.direction in _JUNIT_TAGS:
            by_document[change.document].append(change)
    suites: dict[str, ElementTree.Element] = {}
    for name in sorted({*regression.today.documents, *regression.problems}):
        suite = suites.setdefault(folder_of(name), ElementTree.Element("testsuite", name=folder_of(name)))
        for change in by_document[name]:
            _add_case(suite, name, change.figure, _JUNIT_TAGS[change.direction], str(change))
        if name in regression.problems:
            _add_case(suite, name, name, "failure", regression.problems[name])
        elif not by_document[name]:
            _add_case(suite, name, name)
    root = ElementTree.Element("testsuites", name="taryfa regress")
    root.extend(suites.values())
    for element in (root, *root):
        element.attrib |= {name: str(len(element.findall(f".//{tag}"))) for name, tag in _JUNIT_COUNTS.items()}
    ElementTree.indent(root)
    text = _NOT_IN_XML.sub("\ufffd", ElementTree.tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="utf-8"?>\n{text}\n'.encode()


def _add_case(suite: ElementTree.Element, document: str, name: str, outcome: str = "", message: str = "") -> None:
    case = ElementTree.SubElement(suite, "testcase", classname=document, name=name)
    if outcome:
        ElementTree.SubElement(case, outcome, message=message).text = message


def as_html(regression: Regression, excerpt_at: Callable[[VerdictChange], Excerpt]) -> bytes:
    """The page needs no other file."""
    from jinja2 import Environment, StrictUndefined

    # In page order, so that each page is drawn once.
    in_order = sorted(regression.changes, key=lambda each: (each.document, each.place.page if each.place else 0))
    shown = [(change, excerpt_at(change)) for change in in_order]
    templates = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    template = templates.from_string((files(__package__) / "page.html").read_text("utf-8"))
    sections = {direction: [each for each in shown if each[0].direction is direction] for direction in Direction}
    return template.render(regression=regression, sections=sections, verdicts=Verdict).encode(errors="replace")
