"""A folder of results with its golden files. Both may change on disk at any time, and are read again when they do."""

import threading
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property
from pathlib import Path

from extractor.dataset.building import Dataset, decision_key
from extractor.errors import InputError
from extractor.model import Decision, Golden, Section
from extractor.polish.text import fold
from extractor.review.actions import Action, edit_for
from extractor.review.audit import Audit, AuditProgress, FigurePoint, digest
from extractor.review.edits import GoldenEdit, Signature
from extractor.review.extraction import Extraction
from extractor.review.originals import SourceSearch, find_original
from extractor.store.golden import GoldenFolder
from extractor.store.results import load_decision, result_files
from extractor.validate.gate import CheckedTariff


@dataclass(frozen=True)
class Listing:
    """What is kept of each result, so that no page need open thousands of files."""

    id: str
    path: Path
    version: tuple[int, int]
    extracted: Decision
    identity: Decision
    """The source and the facts by which its golden file is found."""
    golden: Golden | None
    decision: Decision
    """With golden JSON applied."""
    progress: AuditProgress
    open_rates: int
    causes: Counter[str]

    @cached_property
    def company(self) -> str:
        return self.decision.text_of("company")

    @cached_property
    def case_number(self) -> str:
        return self.decision.text_of("case_number")

    @cached_property
    def day(self) -> date | None:
        return self.decision.date_of("date")

    @cached_property
    def kind(self) -> str:
        return self.decision.kind

    @cached_property
    def searchable(self) -> str:
        days = f"{self.day} {self.day:%d.%m.%Y}" if self.day else ""
        return fold(f"{self.company} {self.case_number} {self.decision.source.path} {days}")

    @cached_property
    def tariff(self) -> CheckedTariff:
        return CheckedTariff(self.extracted, self.golden)


@dataclass(frozen=True)
class Snapshot:
    """The folder's tables, and the way from a row back to its decision's page."""

    dataset: Dataset
    listings: dict[str, Listing]
    """By `decision_key`."""


class Workspace:
    def __init__(
        self, results: Path, golden: Path, sources: Path | None, analyst: str, extraction: Extraction | None = None
    ) -> None:
        self.results = results
        self.golden = GoldenFolder(golden)
        self.extraction = extraction
        self.problems: list[str] = []
        self._sources = sources
        self._analyst = analyst
        self._listings: dict[Path, Listing] = {}
        self._paths: dict[str, Path] = {}
        self._snapshot = Snapshot(Dataset([]), {})
        self._is_snapshot_stale = True
        self._lock = threading.RLock()
        self.listings()

    def listings(self) -> list[Listing]:
        """Worst first: by open rates, then by all that is open, then the newest."""
        with self._lock:
            self.golden.refresh()
            listings, problems = {}, list(self.golden.problems)
            for path in self._result_files():
                try:
                    listings[path] = self._listing(path)
                except InputError as error:
                    problems.append(str(error))
                except FileNotFoundError:  # an extraction under way has just replaced it
                    continue
            self._is_snapshot_stale |= list(map(id, listings.values())) != list(map(id, self._listings.values()))
            self._listings, self.problems = listings, list(dict.fromkeys(problems))
            self._paths = {listing.id: path for path, listing in listings.items()}
        return sorted(listings.values(), key=lambda x: (x.open_rates, x.progress.open, x.day or date.min), reverse=True)

    def snapshot(self) -> Snapshot:
        """As of the last `listings`. Only the companies whose decisions have changed are worked out again."""
        with self._lock:
            if self._is_snapshot_stale:
                listings = {decision_key(listing.decision): listing for listing in self._listings.values()}
                dataset = Dataset((listing.decision for listing in listings.values()), self._snapshot.dataset)
                self._snapshot, self._is_snapshot_stale = Snapshot(dataset, listings), False
            return self._snapshot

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

    def act(self, decision_id: str, action: Action) -> GoldenEdit:
        """Judges the action against the files as they are under the lock, and saves it."""
        decision = self.extracted(decision_id)
        signature = Signature(self._analyst, datetime.now().astimezone().replace(microsecond=0))
        edit = GoldenEdit()

        def change(golden: Golden) -> Golden:
            nonlocal edit
            edit = edit_for(action, Audit(decision, golden), signature)
            return edit.applied_to(golden)

        with self._lock:
            self.golden.update(decision, change, confirmed_by=self._analyst)
        return edit

    def _result_files(self) -> Iterable[Path]:
        """A folder whose documents are being read may have no results yet."""
        try:
            return list(result_files([self.results])) if self.results.is_dir() else []
        except InputError:
            if self.extraction is None:
                raise
            return []

    def _listing(self, path: Path) -> Listing:
        state = path.stat()
        version = (state.st_mtime_ns, state.st_size)
        known = self._listings.get(path)
        if known and known.version == version and known.golden is self.golden.find(known.identity):
            return known
        extracted = load_decision(path)
        audit = Audit(extracted, self.golden.find(extracted))
        facts = tuple(fact for item in ("case_number", "date") if (fact := extracted.fact(item)))
        return Listing(
            id=digest(path.relative_to(self.results).as_posix()),
            path=path,
            version=version,
            extracted=extracted,
            identity=extracted.model_copy(update={"figures": facts}),
            golden=audit.stored,
            decision=audit.decision,
            progress=audit.progress,
            open_rates=sum(isinstance(p, FigurePoint) and p.figure.section is Section.RATE for p in audit.queue),
            causes=Counter({cause: len(points) for cause, points in audit.causes.items()}),
        )
