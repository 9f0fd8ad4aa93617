"""One cause gives one finding, however many figures it touches."""

from collections.abc import Iterable, Mapping

from extractor.model import Figure, Finding


def merged(findings: Iterable[Finding], figures: Mapping[str, Figure]) -> list[Finding]:
    """Doubts of one wording about the figures of one clause and page become one, at the place of the first."""
    causes: dict[object, list[Finding]] = {}
    for finding in dict.fromkeys(findings):
        causes.setdefault(_cause(finding, figures), []).append(finding)
    return [alike[0] if len(alike) == 1 else _as_one(alike, figures) for alike in causes.values()]


def _cause(finding: Finding, figures: Mapping[str, Figure]) -> object:
    if len(finding.figures) != 1 or not finding.evidence:
        return finding
    if finding.check == "conflicting_values":  # however many other values it is given
        return finding.check, finding.figures
    place = finding.evidence[0]
    return finding.check, _why(finding, figures), place.page, "" if finding.check == "under_stamp" else place.clause


def _why(finding: Finding, figures: Mapping[str, Figure]) -> str:
    """The message without the figure that it begins with."""
    return finding.message.removeprefix(f"{figures[finding.figures[0]].label}: ")


def _as_one(alike: list[Finding], figures: Mapping[str, Figure]) -> Finding:
    first = alike[0]
    ids = tuple(dict.fromkeys(name for finding in alike for name in finding.figures))
    others = f" and {len(ids) - 1} more" if len(ids) > 1 else ""
    return first.model_copy(
        update={
            "message": f"{figures[ids[0]].label}{others}: {_why(first, figures)}",
            "figures": ids,
            "evidence": tuple(dict.fromkeys(place for finding in alike for place in finding.evidence)),
        }
    )
