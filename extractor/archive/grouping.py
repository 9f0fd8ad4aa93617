"""Sorts decisions by company, also where OCR has damaged a name."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from extractor.archive.companies import company_key, name_words
from extractor.archive.lookalikes import case_key, shape_of
from extractor.errors import RequestError
from extractor.model import Decision, Kind

_LONG_WORD = 8  # letters; in a shorter word, one letter may be all that tells two companies apart
_LONG_NAME = 14
_SEAT_STEM = 4  # letters that a town keeps in every grammatical case
_MOST_SUGGESTIONS = 5


@dataclass(frozen=True)
class Company:
    key: str
    name: str
    decisions: tuple[Decision, ...]
    """Oldest first."""

    @property
    def spellings(self) -> list[str]:
        return sorted({decision.text_of("company") for decision in self.decisions} - {""})


def group_by_company(decisions: Iterable[Decision]) -> list[Company]:
    """Documents that are about no tariff are left out. Those that name no company come under an empty key."""
    by_key: dict[str, list[Decision]] = defaultdict(list)
    for decision in decisions:
        if decision.kind is not Kind.OTHER:
            by_key[company_key(decision.text_of("company"))].append(decision)
    nameless = by_key.pop("", [])

    # A spelling is compared with each company's commonest one only, so that near misses do not form a chain.
    clusters: list[tuple[_Spelling, list[Decision]]] = []
    for spelling in sorted(map(_Spelling, by_key.values()), key=lambda spelling: spelling.rank):
        matches = [members for head, members in clusters if head.is_same_company(spelling)]
        if len(matches) == 1:
            matches[0] += spelling.decisions
        else:
            clusters.append((spelling, list(spelling.decisions)))

    unplaced: list[Decision] = []
    for decision in nameless:
        owners = [members for head, members in clusters if head.cases & _cases([decision])]
        (owners[0] if len(owners) == 1 else unplaced).append(decision)
    companies = [Company(company_key(head.name), head.name, _by_date(members)) for head, members in clusters]
    if unplaced:
        companies.append(Company("", "", _by_date(unplaced)))
    return sorted(companies, key=lambda company: company.key)


def find_company(companies: Sequence[Company], wanted: str) -> Company:
    """The company with this name or key, or the only one whose name holds these words."""
    key = company_key(wanted)
    keys = [(company, {company_key(name) for name in company.spellings}) for company in companies]
    found = [company for company, own in keys if key in own]
    found = found or [company for company, own in keys if key and any(key in each for each in own)]
    if len(found) == 1:
        return found[0]
    if found:
        names = "; ".join(company.name for company in found[:_MOST_SUGGESTIONS])
        raise RequestError(f"{len(found)} companies fit {wanted!r}, such as {names}. Give more of the name.")
    nearest = process.extractOne(key, {company.name: company.key for company in companies}, score_cutoff=70)
    hint = f"Did you mean {nearest[2]}?" if nearest else "Leave out --company to list them."
    raise RequestError(f"No company in these results fits {wanted!r}. {hint}")


class _Spelling:
    """The decisions that share one key."""

    def __init__(self, decisions: list[Decision]) -> None:
        names = Counter(decision.text_of("company") for decision in decisions)
        self.decisions = decisions
        self.name = min(names, key=lambda name: (-names[name], name.isupper(), -len(name), name))
        self.words = [shape_of(word) for word in name_words(self.name)]
        self.shape = "".join(self.words)
        self.numbers = [word for word in name_words(self.name) if re.fullmatch(r"\d+|[ivx]+", word)]
        self.seats = {shape_of(decision.text_of("seat"))[:_SEAT_STEM] for decision in decisions} - {""}
        self.cases = _cases(decisions)
        trusted = sum(bool((fact := decision.fact("company")) and fact.trusted) for decision in decisions)
        self.rank = (-trusted, -len(decisions), sum(map(str.isdigit, self.name)), self.name)

    def is_same_company(self, other: "_Spelling") -> bool:
        if self.cases & other.cases:  # one cites the other, which outweighs heavier damage
            return Levenshtein.normalized_similarity(self.shape, other.shape) >= 0.7
        if self.numbers != other.numbers or (self.seats and other.seats and not self.seats & other.seats):
            return False
        return self.shape == other.shape or self._differs_by_one_slip(other)

    def _differs_by_one_slip(self, other: "_Spelling") -> bool:
        """One letter inside a long word. Different names more often differ at a word's start or in its ending."""
        if len(self.shape) < _LONG_NAME or len(self.words) != len(other.words):
            return False
        if Levenshtein.distance(self.shape, other.shape, score_cutoff=1) > 1:
            return False
        return all(
            own == its or (max(len(own), len(its)) >= _LONG_WORD and (own[0], own[-1]) == (its[0], its[-1]))
            for own, its in zip(self.words, other.words, strict=True)
        )


def _cases(decisions: Iterable[Decision]) -> set[str]:
    return {case_key(decision.text_of(item)) for decision in decisions for item in ("case_number", "amends")} - {""}


def _by_date(decisions: Iterable[Decision]) -> tuple[Decision, ...]:
    return tuple(sorted(decisions, key=lambda decision: (decision.date_of("date") or date.max, decision.source.path)))
