"""From the pages of a file to its results, whichever documents inside the file they came from. Runs in a worker."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

from rapidfuzz import fuzz

from extractor.archive.companies import company_key
from extractor.batch import tasks
from extractor.batch.packing import has_text
from extractor.errors import InputError, LimitError
from extractor.model import Decision, Finding, Kind, Section, Sector, Severity, Source
from extractor.pipeline import decisions_from
from extractor.read.opening import Member
from extractor.read.options import ReadOptions
from extractor.read.page import Page
from extractor.store.results import decision_bytes

_HAVE_ANNEXES = (Kind.APPROVAL, Kind.AMENDMENT)
_SAME_COMPANY = 85  # of 100, which allows for slips of OCR


@dataclass(eq=False)
class _Bundle:
    """Members that are read as one document."""

    members: list[Member]
    decisions: list[Decision]


def parse(task: tasks.Task, pages: Sequence[Page], members: Sequence[Member]) -> tuple[tasks.Result, ...]:
    """Errors do not name the file."""
    _refuse_blank(pages)
    origin, page_count = task.origin, sum(member.page_count for member in members)
    name = PurePosixPath(origin.source_path).name
    source = Source(name=name, path=origin.source_path, sha256=origin.sha256, pages=page_count)
    if any(member.name for member in members):
        decisions = _MemberParser(pages, source, task.options).decisions(members)
    else:
        decisions = decisions_from(pages, source, task.options)
    if len(pages) < page_count:
        wanted = " or ".join(sorted(task.options.sectors))
        message = f"Only the first {len(pages)} of {page_count} pages were read, since they are not about {wanted}."
        note = Finding(check="pages_not_read", severity=Severity.NOTE, message=message)
        decisions = [_with_findings(decision, [note]) for decision in decisions]
    return tuple(map(_result, decisions))


class _MemberParser:
    """Members are parsed apart, so that one company's tariff cannot pass for the end of another's decision."""

    def __init__(self, pages: Sequence[Page], source: Source, options: ReadOptions) -> None:
        self._pages = {page.number: page for page in pages}
        self._source = source
        self._options = options
        # What belongs together, and so each decision's number in the file, does not depend on the sectors asked for.
        self._every_sector = replace(options, sectors=frozenset(Sector))

    def decisions(self, members: Sequence[Member]) -> list[Decision]:
        bundles = self._bundles([member for member in members if member.page_count])
        kept = [bundle for bundle in bundles if not (_is_foreign(bundle) or _repeats(bundle, bundles[0]))]
        kept = kept or bundles
        decisions = [decision for bundle in kept for decision in self._as_asked(bundle)]
        passed_over = [finding for bundle in bundles if bundle not in kept for finding in _passed_over(bundle)]
        unread = [_unread(member) for member in members if member.problem]
        decisions[0] = _with_findings(decisions[0], [*passed_over, *unread])
        return [
            decision.model_copy(update={"source": self._source.model_copy(update={"part": part})})
            for part, decision in (enumerate(decisions, 1) if len(decisions) > 1 else [(None, decisions[0])])
        ]

    def _bundles(self, members: Sequence[Member]) -> list[_Bundle]:
        bundles: list[_Bundle] = []
        for group in _with_loose_pages_gathered(members):
            bundle = _Bundle(group, self._parsed(group, self._every_sector))
            before = next((earlier for earlier in reversed(bundles) if not _is_foreign(earlier)), None)
            if before and _is_annex_of(bundle.decisions[0], before.decisions[-1]):
                before.members += group
                before.decisions = self._parsed(before.members, self._every_sector)
            else:
                bundles.append(bundle)
        return bundles

    def _as_asked(self, bundle: _Bundle) -> list[Decision]:
        is_wanted = all(
            each.kind is not Kind.OTHER and each.sector in self._options.sectors for each in bundle.decisions
        )
        decisions = bundle.decisions if is_wanted else self._parsed(bundle.members, self._options)
        notes = [
            Finding(check="member_read", severity=Severity.NOTE, message=f"{member.name} is read as {_pages(member)}.")
            for member in bundle.members
            if member.name
        ]
        return [_with_findings(decision, notes) for decision in decisions]

    def _parsed(self, members: Sequence[Member], options: ReadOptions) -> list[Decision]:
        pages = [self._pages[number] for member in members for number in member.numbers]
        return decisions_from(pages, self._source, options)


def _with_loose_pages_gathered(members: Sequence[Member]) -> list[list[Member]]:
    """A scanner often saves each page as an image of its own."""
    groups: list[list[Member]] = []
    for member in members:
        if groups and _page_folder(member) is not None and _page_folder(member) == _page_folder(groups[-1][-1]):
            groups[-1].append(member)
        else:
            groups.append([member])
    return groups


def _page_folder(member: Member) -> PurePosixPath | None:
    return PurePosixPath(member.name).parent if member.is_image and member.page_count == 1 else None


def _is_foreign(bundle: _Bundle) -> bool:
    """A portfolio's cover or a covering letter: about no tariff of any sector."""
    return all(decision.kind is Kind.OTHER for decision in bundle.decisions)


def _repeats(bundle: _Bundle, first: _Bundle) -> bool:
    """A PDF may carry the file that it was printed from."""
    if bundle is first or first.members[0].name:
        return False
    said, before = ({(f.id, f.value) for each in one.decisions for f in each.figures} for one in (bundle, first))
    return said <= before


def _is_annex_of(tariff: Decision, decision: Decision) -> bool:
    if tariff.kind is not Kind.TARIFF_ONLY or decision.kind not in _HAVE_ANNEXES:
        return False
    if decision.select(Section.RATE) or decision.sector is not tariff.sector:
        return False
    cases = [each.text_of("case_number") for each in (tariff, decision)]
    if all(cases):
        return cases[0] == cases[1]
    companies = [company_key(each.text_of("company")) for each in (tariff, decision)]
    return not all(companies) or fuzz.partial_ratio(*companies) >= _SAME_COMPANY


def _passed_over(bundle: _Bundle) -> list[Finding]:
    """A page that could not be read may have been a tariff's, so its finding stays."""
    unread = [each for decision in bundle.decisions for each in decision.findings if each.check == "page_unread"]
    return unread + [
        Finding(
            check="member_not_a_tariff",
            severity=Severity.NOTE,
            message=f"{member.name or 'The cover'} ({_pages(member)}) adds nothing about a tariff.",
        )
        for member in bundle.members
    ]


def _unread(member: Member) -> Finding:
    return Finding(check="member_unread", severity=Severity.REVIEW, message=f"{member.name} {member.problem}")


def _pages(member: Member) -> str:
    first, last = member.numbers[0], member.numbers[-1]
    return f"page {first}" if first == last else f"pages {first}–{last}"


def _with_findings(decision: Decision, findings: Sequence[Finding]) -> Decision:
    return decision.model_copy(update={"findings": (*decision.findings, *findings)})


def _refuse_blank(pages: Sequence[Page]) -> None:
    if any(map(has_text, pages)):
        return
    if troubled := next((page for page in pages if page.problem), None):
        problem = troubled.problem.rstrip(".")
        if "--max-" in problem:
            raise LimitError(f"has no readable page (page {troubled.number}: {problem}).")
        raise InputError(f"has no readable page (page {troubled.number}: {problem}). Download or scan it again.")
    raise InputError("has only blank pages. Check that it is the right file, or scan it again.")


def _result(decision: Decision) -> tasks.Result:
    ok = sum(figure.trusted for figure in decision.figures)
    return tasks.Result(decision_bytes(decision), decision.source.part, ok, len(decision.figures) - ok)
