"""The data set's tables. Each column is said once: its name, type and docstring make the data dictionary."""

from datetime import date
from decimal import Decimal

from extractor.model.base import Record


class _OfCompany(Record):
    company: str
    """The company's name, in its commonest spelling."""
    company_key: str
    """The same for every spelling of that name. It joins `companies`."""


class _OfSector(_OfCompany):
    sector: str
    """`gas`, `heat` or `electricity`. Empty for a document that is not about a tariff."""


class CompanyRow(_OfCompany):
    """One row for each company."""

    spellings: str
    """Every spelling that its decisions use, joined by `; `."""
    sectors: str
    """The sectors of its decisions, joined by `; `."""
    decisions: int
    """How many of its decisions the archive holds."""


class DecisionRow(_OfSector):
    """One row for each result, with how far it has been audited."""

    decision_key: str
    """Made from the source's path and content, so that it outlasts a new extraction."""
    kind: str
    """`approval`, `amendment`, `extension`, `correction`, `refusal`, `discontinuance`, `tariff_only` or `other`."""
    case_number: str
    """The regulator's case number."""
    date: date | None
    """The day of the decision."""
    tariff_number: str
    """The number that the company gave its tariff."""
    amends: str
    """The case number of the decision that this one changes."""
    bulletin_number: str
    """The bulletin that published it, such as `25/2011`."""
    figures: int
    """How many figures it states."""
    confirmed: int
    """Of those, how many golden JSON confirms."""
    flagged: int
    """Of those, how many are doubted or unreadable."""
    document: str
    """The source's name, with `#2` for the second decision in a file."""
    source: str
    """The source's path below the input folder."""
    sha256: str
    """The source's SHA-256."""


class TariffRow(_OfSector):
    """One row for each tariff, with its term after amendments and extensions."""

    tariff_key: str
    """The `decision_key` of its first decision."""
    case_number: str
    """The case number of its first decision."""
    valid_from: date | None
    """Its first day. Where that is only known to lie in a range, the range's last day."""
    valid_to: date | None
    """Its last day, likewise. Empty where no document gives an end."""
    dates_certain: bool
    """False where either day is only known to lie in a range."""
    whole: bool
    """False where the archive holds only changes to it."""
    replaced: bool
    """A later tariff of the company takes over from it."""
    last_decision_key: str
    """The decision that last set its term, or else its first."""


class GroupRow(_OfSector):
    """One row for each tariff group that a decision defines or prices. A value on a bound is in the lower group."""

    decision_key: str
    """It joins `decisions`."""
    tariff_group: str
    """The group's symbol, such as `W-3`. It means different customers at different companies."""
    area: str
    """The tariff area, where the tariff has several."""
    gas_kind: str
    """Such as `E` or `Lw`, where the tariff says."""
    capacity_min: Decimal | None
    """The contracted capacity is above this."""
    capacity_max: Decimal | None
    """The contracted capacity is at most this."""
    capacity_unit: str
    """The unit of both capacities."""
    annual_min: Decimal | None
    """The yearly use is above this."""
    annual_max: Decimal | None
    """The yearly use is at most this."""
    annual_unit: str
    """The unit of both yearly uses."""
    prepaid: bool
    """The tariff marks the group as one for prepaid meters."""
    description: str
    """The tariff's own words for who belongs to the group."""
    status: str
    """The worst status among the group's criteria. Empty where it has none."""
    case_number: str
    """The decision's case number."""


class RateRow(_OfSector):
    """One row for each rate and stretch of days in which it was in force."""

    tariff_group: str
    """The group's symbol. Empty for a rate that belongs to no group."""
    item: str
    """What the rate is for, such as `gas_price` or `subscription`."""
    qualifier: str
    """What tells it from others of its item, such as `exempt` or `peak+winter`."""
    area: str
    """The tariff area, where the tariff has several."""
    value: Decimal | None
    """Net, in the printed unit. Empty where it is unreadable."""
    unit: str
    """The printed unit."""
    base_value: Decimal | None
    """The value in `base_unit`. Rows with one `base_unit` can be compared."""
    base_unit: str
    """Złoty per kWh, m³, GJ, month, capacity-hour and so on."""
    valid_from: date | None
    """The first day. Where that is only known to lie in a range, the range's last day."""
    valid_to: date | None
    """The last day, likewise. Empty where no document gives an end."""
    dates_certain: bool
    """False where either day is only known to lie in a range."""
    status: str
    """`ok`, `confirmed` by golden JSON, `review` or `unreadable`. Only the first two can be trusted."""
    case_number: str
    """The case number of the decision that printed the rate."""
    source: str
    """That decision's path below the input folder."""
    page: int
    """The page that prints the rate, from 1."""
    clause: str
    """The clause that prints it."""
    gas_kind: str
    """Such as `E` or `Lw`, where the tariff says."""
    printed: str
    """The value as exact text, with its printed decimal places."""
    household: bool
    """A typical household fits the group."""
    profiles: str
    """The household profiles that fit the group, joined by `; `."""
    whole: bool
    """False where the rate comes from a change to a tariff that the archive lacks."""
    tariff_key: str
    """It joins `tariffs`."""
    decision_key: str
    """It joins `decisions`."""
    figure_id: str
    """The figure's id in that decision. With `decision_key` and `valid_from` it is the row's key."""


class FindingRow(_OfSector):
    """One row for each finding that golden JSON has not settled."""

    decision_key: str
    """It joins `decisions`."""
    check_name: str
    """A stable name, such as `excise_gap` or `unclaimed_amount`."""
    severity: str
    """`review` where a person should look, or else `note`."""
    message: str
    """What was found."""
    figure_ids: str
    """The figures involved, one to a line."""
    suggestion: str
    """A value that follows from other figures. It is never applied."""
    case_number: str
    """The decision's case number."""
    source: str
    """The decision's path below the input folder."""
    page: int | None
    """The page of its first place."""
    clause: str
    """The clause of its first place."""


class DictionaryRow(Record):
    """One row for each column of these tables."""

    table_name: str
    """The table."""
    column_name: str
    """The column."""
    type: str
    """`text`, `integer`, `number`, `date` or `boolean`."""
    meaning: str
    """What the column holds."""
