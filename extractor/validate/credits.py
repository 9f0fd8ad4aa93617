"""Service credits are fixed fractions of one wage."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import ROUND_HALF_UP, Decimal

from extractor.law.credits import CREDIT_RULES, CreditRules
from extractor.law.dated import in_force
from extractor.model import Decision, Figure, Section, Sector, Status, Unit
from extractor.validate.objection import Check, Objection, Valued, amounts, decided_on, is_whole_tariff

_GROSZ = Decimal("0.01")
_ONE_GROSZ_OFF = Decimal("0.015")  # from the unrounded fraction


@dataclass(frozen=True)
class _Wage:
    """A wage and a regulation that might explain the credits."""

    rules: CreditRules
    amount: Decimal
    year: int | None  # None where the wage was worked back from the credits
    step: Decimal  # what the document rounds its credits to

    def credit(self, item: str) -> Decimal:
        return (self.amount / self.rules.divisors[item]).quantize(self.step, ROUND_HALF_UP).quantize(_GROSZ)

    def explains(self, credit: Valued) -> bool:
        # A second amount under one name may be another credit, which the parser could not tell apart.
        divisors = self.rules.divisors
        allowed = set(divisors.values()) if credit.figure.qualifier else {divisors[credit.figure.item]}
        return any(abs(credit.value - self.amount / divisor) <= _slack(self.step) for divisor in allowed)

    def __str__(self) -> str:
        if self.year:
            return f"the average wage of {self.year}, {self.amount} zł"
        return f"the wage of about {self.amount:.0f} zł that the other credits share"


def check_credits(decision: Decision) -> Iterator[Objection]:
    if decision.sector is not Sector.GAS:
        return  # the fractions are those of the gas regulations
    figures = [figure for figure in decision.select(Section.CREDIT) if figure.unit in (Unit.ZL, Unit.NONE)]
    day = decided_on(decision)
    wage = _best_wage(amounts(figures), day)
    if wage is None:
        return
    covered = [figure for figure in figures if figure.item in wage.rules.divisors]
    credits = amounts(covered)
    fitting = [credit for credit in credits if wage.explains(credit)]
    if len(fitting) == 1 < len(credits) and wage.year is None:
        message = "The credits are not fractions of one wage, and it cannot be told which is wrong."
        yield Objection(Check.CREDIT_WAGE, message, culprits=[credit.figure for credit in credits])
        return
    for credit in credits:
        yield from _judge(credit, wage)
    is_sure = wage.year is not None or len(fitting) > 1
    if is_sure:
        yield from (_suggest(figure, wage) for figure in covered if figure.status is Status.UNREADABLE)
    if day and is_whole_tariff(decision):
        yield from _against_the_year(wage, day, fitting)
    if is_sure:
        yield from _against_the_stated_wage(decision, wage, fitting)


def _slack(step: Decimal) -> Decimal:
    return max(step / 2 + _GROSZ / 2, _ONE_GROSZ_OFF)


def _rounding_step(credits: Sequence[Valued]) -> Decimal:
    """Some documents round to ten grosze or to the złoty. One stray credit does not hide that."""
    for step in (Decimal(1), Decimal("0.1")):
        strays = sum(credit.value % step != 0 for credit in credits)
        if strays <= (len(credits) - 1) // 3:
            return step
    return _GROSZ


def _best_wage(all_credits: Sequence[Valued], day: date | None) -> _Wage | None:
    """The wage that explains most credits. A published wage wins a tie, and then the regulation of the day."""
    current = in_force(CREDIT_RULES, day or date.max) or CREDIT_RULES[0]
    ranked = []
    for entry in CREDIT_RULES:
        rules = entry.value
        credits = [credit for credit in all_credits if credit.figure.item in rules.divisors]
        if not credits:
            continue
        step = _rounding_step(credits)
        candidates = [_Wage(rules, amount, year, step) for year, amount in rules.wages.items()]
        for wage in (*candidates, _Wage(rules, _shared_wage(credits, rules, step), None, step)):
            explained = sum(map(wage.explains, credits))
            ranked.append(((explained, wage.year is not None, entry is current), wage))
    if not ranked:
        return None
    return max(ranked, key=lambda candidate: candidate[0])[1]


def _shared_wage(credits: Sequence[Valued], rules: CreditRules, step: Decimal) -> Decimal:
    """Each credit allows a range of wages. This is the middle of the stretch that most ranges cover."""
    ends = sorted(
        ((credit.value + side * _slack(step)) * rules.divisors[credit.figure.item], side)
        for credit in credits
        for side in (-1, 1)
    )
    depth, deepest, wage = 0, 0, Decimal(0)
    for index, (place, side) in enumerate(ends):
        depth -= side
        if depth > deepest:
            deepest, wage = depth, (place + ends[index + 1][0]) / 2
    return wage


def _judge(credit: Valued, wage: _Wage) -> Iterator[Objection]:
    figure = credit.figure
    expected = wage.credit(figure.item)
    message = f"{figure.label} is {credit.value} zł, and 1/{wage.rules.divisors[figure.item]} of {wage}, is {expected}."
    if wage.explains(credit):
        if wage.year and not figure.qualifier and credit.value != expected:
            yield Objection(Check.CREDIT_WAGE, message, witnesses=[figure])
    elif credit.value == expected.quantize(Decimal("0.1"), ROUND_HALF_UP):
        yield Objection(Check.CREDIT_WAGE, message, witnesses=[figure])
    else:
        yield Objection(Check.CREDIT_WAGE, message, culprits=[figure], suggestion=expected)


def _suggest(figure: Figure, wage: _Wage) -> Objection:
    expected = wage.credit(figure.item)
    message = f"{figure.label} is unreadable. 1/{wage.rules.divisors[figure.item]} of {wage}, would be {expected} zł."
    return Objection(Check.CREDIT_WAGE, message, culprits=[figure], suggestion=expected)


def _against_the_year(wage: _Wage, day: date, credits: Sequence[Valued]) -> Iterator[Objection]:
    """Only a note, as the wages come from secondary sources. A tariff drawn up early may use the year before."""
    published = wage.rules.wages.get(day.year - 1)
    if published and wage.year not in (day.year - 1, day.year - 2):
        message = (
            f"The credits follow from a wage of about {wage.amount:.0f} zł, "
            f"and the average wage of {day.year - 1} was {published} zł."
        )
        yield Objection(Check.CREDIT_WAGE, message, witnesses=[credit.figure for credit in credits])


def _against_the_stated_wage(decision: Decision, wage: _Wage, credits: Sequence[Valued]) -> Iterator[Objection]:
    for figure, value in amounts(decision.select(Section.CREDIT, "average_wage")):
        if not all(map(replace(wage, amount=value).explains, credits)):
            message = f"The tariff gives the wage as {value} zł, and its credits follow from {wage}."
            yield Objection(Check.CREDIT_WAGE, message, culprits=[figure])
