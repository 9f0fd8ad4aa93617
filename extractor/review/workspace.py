"""A folder of results with its golden files. Both may change on disk at any time, and are read again when they do."""

import threading
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path

from extractor.archive.companies import company_key
from extractor.errors import InputError
from extractor.model import Decision, Golden, Section, Status
from extractor.polish.text import fold
from extractor.review.actions import Action, GoldenEdit, Signature, change_for
from extractor.review.audit import Audit, FigurePoint, digest
from extractor.review.originals import SourceSearch, find_original
from extractor.store.golden import GoldenFolder
from extractor.store.results import load_decision, result_files


@dataclass(frozen=True)
class Listing:
    """What the list keeps of a decision, so that it need not open thousands of files for each search."""

    id: str
    path: Path
    version: tuple[int, int]
    identity: Decision
    """The source and the facts by which its golden file is found."""
    golden: Golden | None
    company: str
    case_number: str
    day: date | None
    kind: str
    open_rates: int
    open_points: int
    confirmed: int
    figures: int
    has_rates: bool
    company_key: str
    searchable: str


class Workspace:
    def __init__(self, results: Path, golden: Path, sources: Path | None, analyst: str) -> None:
        self.results = results
        self.golden = GoldenFolder(golden)
        self.problems: list[str] = []
        self._sources = sources
        self._analyst = analyst
        self._listings: dict[Path, Listing] = {}
        self._paths: dict[str, Path] = {}
        self._lock = threading.RLock()
        self.listings()

    def listings(self, search: str = "") -> list[Listing]:
        """Worst first: by open rates, then by all that is open, then the newest."""
        with self._lock:
            self.golden.refresh()
            listings, problems = {}, []
            for path in result_files([self.results]):
                try:
                    listings[path] = self._listing(path)
                except InputError as error:
                    problems.append(str(error))
                except FileNotFoundError:  # an extraction under way has just replaced it
                    continue
            self._listings, self.problems = listings, problems
            self._paths = {listing.id: path for path, listing in listings.items()}
        words = fold(search).split()
        found = [listing for listing in listings.values() if all(word in listing.searchable for word in words)]
        return sorted(found, key=lambda x: (x.open_rates, x.open_points, x.day or date.min), reverse=True)

    def __contains__(self, decision_id: str) -> bool:
        if decision_id not in self._paths:
            self.listings()
        return decision_id in self._paths

    def audit(self, decision_id: str) -> Audit:
        decision = self.extracted(decision_id)
        with self._lock:
            self.golden.refresh()
            return Audit(decision, self.golden.find(decision))

    def extracted(self, decision_id: str) -> Decision:
        return load_decision(self._paths[decision_id])

    def source(self, decision_id: str, decision: Decision) -> SourceSearch:
        return find_original(self._paths[decision_id], decision, self._sources)

    def with_rates(self, company: str) -> list[Listing]:
        """The company's dated decisions that set rates."""
        key = company_key(company)
        return [x for x in self._listings.values() if key and x.company_key == key and x.has_rates and x.day]

    def history(self, company: str) -> list[tuple[str, Decision]]:
        decisions = [(listing.id, load_decision(listing.path)) for listing in self.with_rates(company)]
        with self._lock:
            return [(key, Audit(decision, self.golden.find(decision)).decision) for key, decision in decisions]

    def act(self, decision_id: str, action: Action) -> GoldenEdit:
        """Judges the action against the files as they are under the lock, and saves it."""
        decision = self.extracted(decision_id)
        signature = Signature(self._analyst, datetime.now().astimezone().replace(microsecond=0))
        change = GoldenEdit()

        def edit(golden: Golden) -> Golden:
            nonlocal change
            change = change_for(action, Audit(decision, golden), signature)
            return change.applied_to(golden)

        with self._lock:
            self.golden.update(decision, edit, confirmed_by=self._analyst)
        return change

    def _listing(self, path: Path) -> Listing:
        state = path.stat()
        version = (state.st_mtime_ns, state.st_size)
        known = self._listings.get(path)
        if known and known.version == version and known.golden is self.golden.find(known.identity):
            return known
        extracted = load_decision(path)
        audit = Audit(extracted, self.golden.find(extracted))
        decision = audit.decision
        company, case_number, day = (
            decision.text_of("company"),
            decision.text_of("case_number"),
            decision.date_of("date"),
        )
        facts = tuple(fact for item in ("case_number", "date") if (fact := extracted.fact(item)))
        return Listing(
            id=digest(path.relative_to(self.results).as_posix()),
            path=path,
            version=version,
            identity=Decision(source=extracted.source, figures=facts),
            golden=audit.golden,
            company=company,
            case_number=case_number,
            day=day,
            kind=decision.text_of("kind"),
            open_rates=sum(isinstance(p, FigurePoint) and p.figure.section is Section.RATE for p in audit.queue),
            open_points=len(audit.queue),
            confirmed=sum(figure.status is Status.CONFIRMED for figure in decision.figures),
            figures=len(decision.figures),
            has_rates=any(figure.group for figure in decision.select(Section.RATE)),
            company_key=company_key(company),
            searchable=fold(
                f"{company} {case_number} {decision.source.path} " + (f"{day} {day:%d.%m.%Y}" if day else "")
            ),
        )
