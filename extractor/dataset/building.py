"""Decisions turned into rows, company by company. What was in force when is `extractor.archive`'s answer."""

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

from extractor.archive.grouping import Company, group_by_company
from extractor.archive.stretches import Stretch, Term, rate_stretches, tariff_terms
from extractor.dataset.columns import TABLES, TableName, columns_of
from extractor.dataset.profiles import Profile, households
from extractor.dataset.rows import CompanyRow, DecisionRow, FindingRow, GroupRow, RateRow, TariffRow
from extractor.export.rows import sector_of
from extractor.model import Decision, Figure, Kind, Section, Status, value_text
from extractor.model.base import Record
from extractor.validate.objection import grouped

_KEY_LENGTH = 16
_WORST_FIRST = (Status.UNREADABLE, Status.REVIEW, Status.OK, Status.CONFIRMED)
_DECISION_FACTS = ("case_number", "tariff_number", "amends", "bulletin_number")


def decision_key(decision: Decision) -> str:
    source = decision.source
    return hashlib.sha256(f"{source.sha256} {source.part} {source.path}".encode(errors="replace")).hexdigest()[
        :_KEY_LENGTH
    ]


class CompanyTables:
    """One company's rows, each table made when it is first asked for."""

    def __init__(self, company: Company) -> None:
        self.company = company
        self._fitting: dict[tuple[Profile, str], list[str]] = {}

    @cached_property
    def companies(self) -> list[CompanyRow]:
        company = self.company
        sectors = "; ".join(sorted(set(map(sector_of, company.decisions))))
        spellings, count = "; ".join(company.spellings), len(company.decisions)
        row = CompanyRow(
            company=company.name, company_key=company.key, spellings=spellings, sectors=sectors, decisions=count
        )
        return [row] if company.key else []

    @cached_property
    def decisions(self) -> list[DecisionRow]:
        return [
            DecisionRow(
                **self._about(decision),
                **{item: decision.text_of(item) for item in _DECISION_FACTS},
                decision_key=decision_key(decision),
                kind=decision.kind,
                date=decision.date_of("date"),
                figures=len(decision.figures),
                confirmed=sum(figure.status is Status.CONFIRMED for figure in decision.figures),
                flagged=sum(not figure.trusted for figure in decision.figures),
                document=decision.source.document,
                source=decision.source.path,
                sha256=decision.source.sha256,
            )
            for decision in self.company.decisions
        ]

    @cached_property
    def tariffs(self) -> list[TariffRow]:
        return [
            TariffRow(
                **self._about(term.decisions[0]),
                tariff_key=key,
                case_number=term.decisions[0].text_of("case_number"),
                valid_from=term.first,
                valid_to=term.last,
                dates_certain=term.certain,
                whole=term.whole,
                replaced=term.replaced,
                last_decision_key=decision_key(next(filter(stated_end, reversed(term.decisions)), term.decisions[0])),
            )
            for key, term in self.terms.items()
        ]

    @cached_property
    def groups(self) -> list[GroupRow]:
        return [row for decision in self.company.decisions for row in self._groups_of(decision)]

    @cached_property
    def rates(self) -> list[RateRow]:
        tariff_keys = {id(decision): key for key, term in self.terms.items() for decision in term.decisions}
        return [
            self._rate(each, tariff_keys.get(id(each.decision), "")) for each in rate_stretches(self.company.decisions)
        ]

    @cached_property
    def findings(self) -> list[FindingRow]:
        return [row for decision in self.company.decisions for row in self._findings_of(decision)]

    def fits(self, profile: Profile, tariff_key: str, group: str, qualifier: str) -> bool:
        """Whether this customer would pay that rate of the tariff. A change alone does not say who is in a group."""
        term = self.terms.get(tariff_key)
        if term is None or not term.whole:
            return False
        if (profile, tariff_key) not in self._fitting:
            tariff = term.decisions[0].tariff  # slow to make and large to keep, so the households are fitted at once
            for who in {profile, *households().values()}:
                if (who, tariff_key) not in self._fitting:
                    self._fitting[who, tariff_key] = who.groups_in(tariff)
        return group in self._fitting[profile, tariff_key] and profile.pays(qualifier)

    @cached_property
    def terms(self) -> dict[str, Term]:
        return {decision_key(term.decisions[0]): term for term in tariff_terms(self.company.decisions)}

    def _about(self, decision: Decision) -> dict[str, Any]:
        return {"company": self.company.name, "company_key": self.company.key, "sector": sector_of(decision)}

    def _rate(self, stretch: Stretch, tariff_key: str) -> RateRow:
        figure, decision = stretch.figure, stretch.decision
        base_value, base_unit = figure.base or (None, "")
        fitting = [
            name for name, who in households().items() if self.fits(who, tariff_key, figure.group, figure.qualifier)
        ]
        return RateRow(
            **self._about(decision),
            tariff_group=figure.group,
            item=figure.item,
            qualifier=figure.qualifier,
            area=figure.area,
            value=figure.amount,
            unit=figure.unit,
            base_value=base_value,
            base_unit=base_unit,
            valid_from=stretch.first,
            valid_to=stretch.last,
            dates_certain=stretch.certain,
            status=figure.status,
            case_number=decision.text_of("case_number"),
            source=decision.source.path,
            page=figure.evidence.page,
            clause=figure.evidence.clause,
            gas_kind=figure.gas_kind,
            printed=value_text(figure.value),
            household=bool(fitting),
            profiles="; ".join(fitting),
            whole=stretch.whole,
            tariff_key=tariff_key,
            decision_key=decision_key(decision),
            figure_id=figure.id,
        )

    def _groups_of(self, decision: Decision) -> Iterator[GroupRow]:
        defined = grouped(decision.select(Section.GROUP), _group_and_scope)
        symbols = {group for group, _, _ in defined}
        only_priced: dict[tuple[str, str, str], list[Figure]] = {
            _group_and_scope(rate): [] for rate in decision.select(Section.RATE) if rate.group not in symbols
        }
        for (group, area, gas_kind), criteria in (defined | only_priced).items():
            if not group:
                continue
            statuses = {figure.status for figure in criteria}
            yield GroupRow(
                **self._about(decision),
                **_bounds("capacity", criteria),
                **_bounds("annual", criteria),
                decision_key=decision_key(decision),
                tariff_group=group,
                area=area,
                gas_kind=gas_kind,
                prepaid=any(figure.item == "prepaid" for figure in criteria),
                description=next((value_text(f.value) for f in criteria if f.item == "description"), ""),
                status=next((status for status in _WORST_FIRST if status in statuses), ""),
                case_number=decision.text_of("case_number"),
            )

    def _findings_of(self, decision: Decision) -> Iterator[FindingRow]:
        for finding in decision.findings:
            page, clause = next(((place.page, place.clause) for place in finding.evidence), (None, ""))
            yield FindingRow(
                **self._about(decision),
                decision_key=decision_key(decision),
                check_name=finding.check,
                severity=finding.severity,
                message=finding.message,
                figure_ids="\n".join(finding.figures),
                suggestion=finding.suggestion or "",
                case_number=decision.text_of("case_number"),
                source=decision.source.path,
                page=page,
                clause=clause,
            )


def stated_end(decision: Decision) -> Figure | None:
    """The figure by which a decision sets its tariff's term."""
    return decision.fact("valid_until") or decision.fact("validity_months")


def _group_and_scope(figure: Figure) -> tuple[str, str, str]:
    return figure.group, figure.area, figure.gas_kind


def _bounds(measure: str, criteria: Sequence[Figure]) -> dict[str, Any]:
    """`capacity` or `annual`, as three columns. A bound in another unit than the first is left out."""
    bounds = [figure for figure in criteria if figure.item in (f"{measure}_min", f"{measure}_max")]
    unit = next((figure.unit for figure in bounds if figure.unit), "")
    stated = {figure.item: figure.amount for figure in bounds if figure.unit == unit}
    return {f"{measure}_min": None, f"{measure}_max": None, f"{measure}_unit": unit} | stated


class Dataset:
    """The tables of many decisions. With `earlier`, a company whose decisions are the same objects keeps its rows."""

    def __init__(self, decisions: Iterable[Decision], earlier: "Dataset | None" = None) -> None:
        self.decisions = distinct = list({decision_key(decision): decision for decision in decisions}.values())
        companies = group_by_company(distinct)
        if others := tuple(decision for decision in distinct if decision.kind is Kind.OTHER):
            companies.append(Company("", "", others))
        known = {_identity(tables.company): tables for tables in earlier.by_company} if earlier else {}
        self.by_company: list[CompanyTables] = [known.get(_identity(each)) or CompanyTables(each) for each in companies]

    def table(self, name: TableName) -> list[Record]:
        if name == "dictionary":
            return [column for table in TABLES for column in columns_of(table)]
        return [row for tables in self.by_company for row in getattr(tables, name)]


def _identity(company: Company) -> tuple[int, ...]:
    return tuple(map(id, company.decisions))
