"""Today's verdicts on a corpus."""

import os
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from extractor.batch.each_file import Extracted
from extractor.batch.inputs import Input, as_input, find_inputs
from extractor.errors import InputError, TaryfaError
from extractor.model import Decision, Golden
from extractor.regression.baseline import AcceptedDocument, Baseline, accepted
from extractor.regression.verdicts import Judgement, Verdict, judge
from extractor.store.files import read_record
from extractor.store.golden import GoldenFolder


class JudgedDocument(NamedTuple):
    file: Path
    golden: str  # below the golden folder
    is_draft: bool
    judgements: list[Judgement]


@dataclass
class Measurement:
    """By document: a file's path below the corpus, with `#2` where the file holds several decisions."""

    documents: dict[str, JudgedDocument] = field(default_factory=dict)
    problems: dict[str, str] = field(default_factory=dict)  # why a document could not be judged
    readers: str = ""

    @property
    def by_folder(self) -> dict[str, Counter[Verdict]]:
        totals: dict[str, Counter[Verdict]] = {}
        for name, document in self.documents.items():
            totals.setdefault(folder_of(name), Counter()).update(each.verdict for each in document.judgements)
        return dict(sorted(totals.items()))

    @property
    def totals(self) -> Counter[Verdict]:
        return sum(self.by_folder.values(), Counter())

    def as_baseline(self) -> Baseline:
        documents = {
            name: AcceptedDocument(golden=each.golden, figures={one.figure: accepted(one) for one in each.judgements})
            for name, each in self.documents.items()
        }
        return Baseline(readers=self.readers, documents=documents)


def folder_of(document: str) -> str:
    return str(PurePosixPath(document).parent)


def corpus_files(paths: Sequence[Path], golden: Path, own_files: Iterable[Path]) -> list[Input]:
    """Named from the folder that holds all the paths, so that a name is the same on any machine and in any shell."""
    given = [Path(os.path.abspath(path)) for path in paths]  # noqa: PTH100 (resolving would follow links)
    try:
        root = Path(os.path.commonpath([path if os.path.isdir(path) else path.parent for path in given]))  # noqa: PTH112
    except ValueError as error:
        raise InputError(f"{paths[0]}: is on another drive than the rest. Keep a corpus on one.") from error
    left_out = {os.path.realpath(path) for path in own_files}
    found = (file for file in find_inputs(paths, golden).inputs if os.path.realpath(file.path) not in left_out)
    return [as_input(Path(os.path.abspath(file.path)), root)._replace(path=file.path) for file in found]  # noqa: PTH100


def measure(extracted: Iterable[Extracted], folder: GoldenFolder, baseline: Baseline) -> Measurement:
    documents, problems = {}, {}
    for file, outcome in extracted:
        if isinstance(outcome, TaryfaError):
            problems[file.source_path] = str(outcome)
            continue
        for decision in outcome:
            name = file.source_path + decision.source.document.removeprefix(decision.source.name)
            try:
                path = _golden_file(name, decision, folder, baseline)
                golden = read_record(path, Golden)
                if not golden.figures:
                    raise InputError(f"{name}: its golden file {path} lists no figure. Delete it, and draft another.")
            except InputError as error:
                problems[name] = str(error)
                continue
            below = path.relative_to(folder.path).as_posix()
            documents[name] = JudgedDocument(file.path, below, golden.draft, judge(golden, [decision]))
    return Measurement(dict(sorted(documents.items())), dict(sorted(problems.items())))


def _golden_file(name: str, decision: Decision, folder: GoldenFolder, baseline: Baseline) -> Path:
    claiming = folder.files_for(decision)
    if len(claiming) == 1:
        return claiming[0]
    if claiming:
        raise InputError(f"{name}: has several golden files ({', '.join(map(str, claiming))}). Keep one of them.")
    if name in baseline.documents and (earlier := folder.path / baseline.documents[name].golden).is_file():
        return earlier
    raise InputError(f"{name}: has no golden file in {folder.path}. Draft one with `taryfa golden`.")
