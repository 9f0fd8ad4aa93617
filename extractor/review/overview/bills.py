"""One use priced under every tariff of the folder. The calculator ranks them, and each line finds its source."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction

from extractor import catalogue
from extractor.archive.chains import sets_tariff
from extractor.archive.stretches import Term
from extractor.calculator import Bill, Customer, Offer, Period, Rate, Usage, compare
from extractor.calculator.comparing import Unranked
from extractor.calculator.request import month_of, months_by_days
from extractor.calculator.result import rounded
from extractor.calculator.slips import NO_EFFECT
from extractor.export.messages import in_language
from extractor.export.words import Language
from extractor.model import Section, Sector
from extractor.review.typed import EntryError, typed_amount, typed_date
from extractor.review.workspace import Listing, Snapshot
from extractor.validate.objection import grouped

_USUAL: Mapping[Sector, Mapping[str, Decimal | str]] = {
    Sector.GAS: {"annual": "12000"},
    Sector.HEAT: {"annual": "100", "capacity": Decimal("0.015")},
    Sector.ELECTRICITY: {"annual": "2000", "group": "G11", "phases": "1", "billing_period": "1m"},
}
_FAR = timedelta(days=100)  # more than any day of a tariff is uncertain by
_OPTION = re.compile(r"--(protected|capacity|group|area|conversion)(?![\w-])")
_COVERED = ("full", "seller", "network")
_UNITS = {Sector.GAS: ("kWh", "m3"), Sector.HEAT: ("GJ",), Sector.ELECTRICITY: ("kWh",)}


@dataclass(frozen=True)
class Ranking:
    period: Period
    quantity: Decimal
    ranked: dict[str, list[Offer]]
    """By what they cover, since a seller's total is not a whole bill. The fullest come first."""
    unranked: dict[str, list[Offer]]
    """By the reason."""
    not_in_force: int

    def in_a_year(self, amount: Decimal) -> Decimal:
        """In whole złoty, were every month like these."""
        return rounded(Fraction(amount) * 12 / months_by_days(self.period))


class BillForm:
    """`annual` is a year's use, in kWh or GJ. A shorter period gets its share by months, unless `quantity` is given."""

    def __init__(self, asked: Mapping[str, str], snapshot: Snapshot, language: Language) -> None:
        tariffs = [listing for listing in snapshot.listings.values() if sets_tariff(listing.decision)]
        self.sectors = [sector for sector in Sector if any(listing.decision.sector is sector for listing in tariffs)]
        usual = next(iter(self.sectors), Sector.GAS)
        self.sector = next((sector for sector in self.sectors if sector == asked.get("sector")), usual)
        month = _latest_month(snapshot, self.sector)
        filled_in: dict[str, date | Decimal | str] = {"from": month.first, "to": month.last, **_USUAL[self.sector]}
        self.fields = {**{name: language.plain(value) for name, value in filled_in.items()}, **asked}
        self.units = _UNITS[self.sector]
        self.unit = asked["unit"] if asked.get("unit") in self.units else self.units[0]
        self._language = language
        self._listings = [listing for listing in tariffs if listing.decision.sector is self.sector]
        terms = (term for tables in snapshot.dataset.by_company for term in tables.terms.values())
        self._terms = [term for term in terms if term.decisions[0].sector is self.sector]
        self._undated = {id(term.decisions[0]) for term in self._terms if not (term.first or term.last)}
        self._by_source = {(each.decision.source.path, each.decision.source.document): each for each in self._listings}

    def ranking(self) -> Ranking:
        period = Period(typed_date(self.fields["from"]), typed_date(self.fields["to"]))
        annual, quantity = self._amount("annual"), self._amount("quantity")
        if quantity is None:
            if annual is None:
                raise EntryError("use_missing")
            quantity = rounded(Fraction(annual) * months_by_days(period) / 12, 3 if self.sector is Sector.HEAT else 0)
        distant = self._distant_terms(period)
        spared = {id(decision) for term in distant for decision in term.decisions}
        tariffs = [listing.tariff for listing in self._listings if id(listing.decision) not in spared]
        offers = compare(
            tariffs, period, self._usage(quantity), self._customer(annual), sector=self.sector, ranked_only=True
        )
        ranked = grouped(sorted((offer for offer in offers if offer.ranked), key=self.is_undated), _covered)
        unranked = grouped((offer for offer in offers if not offer.ranked), lambda offer: str(offer.unranked))
        not_in_force = len(distant) + len(unranked.pop(Unranked.NOT_IN_FORCE, ()))
        return Ranking(
            period, quantity, {part: ranked[part] for part in _COVERED if part in ranked}, unranked, not_in_force
        )

    def _distant_terms(self, period: Period) -> list[Term]:
        """Tariffs far from the period are not worth checking. The calculator judges all the others."""
        return [
            term
            for term in self._terms
            if (term.last or date.max) < period.first - _FAR or (term.first or date.min) > period.last + _FAR
        ]

    def is_undated(self, offer: Offer) -> bool:
        """Nothing says that it was in force, so it comes after those that were."""
        return id(self.listing_of(offer).decision) in self._undated

    def worded(self, message: str) -> str:
        """The calculator names options of the command line. Those that the form has go by their labels."""
        text = in_language(message, self._language)
        return _OPTION.sub(lambda option: self._language.say(f"option.{option[1]}"), text)

    def warnings_of(self, bill: Bill) -> list[str]:
        """The form always gives a yearly use, so it is no slip that a tariff has no need of one."""
        return [each for each in bill.warnings if not (each.startswith("--annual") and each.endswith(NO_EFFECT))]

    def listing_of(self, offer: Offer) -> Listing:
        source = offer.tariff.decision.source
        return self._by_source[source.path, source.document]

    def source_of(self, rate: Rate) -> Listing | None:
        """None for a rate that a statute sets."""
        return self._by_source.get((rate.path, rate.source))

    def _usage(self, quantity: Decimal) -> Usage:
        if self.sector is Sector.HEAT:
            return Usage(gj=quantity)
        return Usage(m3=quantity, conversion=self._amount("conversion")) if self.unit == "m3" else Usage(kwh=quantity)

    def _customer(self, annual: Decimal | None) -> Customer:
        phases = self._amount("phases")
        return Customer(
            group=self.fields.get("group", "").strip(),
            area=self.fields.get("area", "").strip(),
            capacity=self._amount("capacity"),
            annual_kwh=annual if self.unit == "kWh" else None,
            annual_m3=annual if self.unit == "m3" else None,
            protected=bool(self.fields.get("protected")),
            phases=None if phases is None else int(phases),
            billing_period=self.fields.get("billing_period", ""),
        )

    def _amount(self, name: str) -> Decimal | None:
        text = self.fields.get(name, "").strip()
        return typed_amount(text) if text else None


def _covered(offer: Offer) -> str:
    lines = offer.bill.lines if offer.bill else ()
    entries = (catalogue.find(Section.RATE, line.item, offer.tariff.decision.sector) for line in lines)
    sells = {entry.service == "sale" for entry in entries if entry}
    if True not in sells:
        return "network"
    return "full" if False in sells else "seller"


def _latest_month(snapshot: Snapshot, sector: Sector) -> Period:
    """Where the form begins. Few tariffs span one calendar year, so a month ranks more of them."""
    rates = [row for tables in snapshot.dataset.by_company for row in tables.rates if row.sector == sector]
    this_month = month_of(date.today())
    terms = {(row.valid_from, row.valid_to) for row in [row for row in rates if row.household] or rates}
    last_days = [min(last or date.max, this_month.last) for first, last in terms if first and first <= this_month.first]
    latest = max(last_days, default=this_month.last)
    return month_of(latest if latest == month_of(latest).last else latest.replace(day=1) - timedelta(days=1))
