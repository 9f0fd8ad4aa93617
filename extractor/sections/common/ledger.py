"""Where parsers enter figures. It decides each status, and remembers which words are accounted for."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise

from extractor import catalogue
from extractor.layout.document import ClauseNode
from extractor.layout.span import Span, Token
from extractor.model import (
    Box,
    Evidence,
    Figure,
    FigureKey,
    Finding,
    Reading,
    Repeat,
    Severity,
    Status,
    Unit,
    Value,
    value_text,
)
from extractor.polish.numbers import parse_amount, point_readings
from extractor.read.page import Trust

DOUBTED = (Trust.DISPUTED, Trust.OBSCURED, Trust.CORRECTED)
_ROW_NUMBER_AND_AMOUNT = re.compile(r"[1-9]\. [0-9]{3},[0-9]{2}")
_LONGEST_DESCRIPTION = 300


@dataclass(frozen=True)
class Claim:
    """A parser's account of one printed figure."""

    key: FigureKey
    span: Span
    clause: ClauseNode | None = None
    unit: Unit = Unit.NONE
    rests_on: Sequence[Span] = ()  # the group symbol, the unit: other words that must have been read right
    doubt: str = ""  # why its meaning is uncertain
    description: str = ""
    surcharge: bool = False


@dataclass
class Ledger:
    figures: dict[str, Figure] = field(default_factory=dict)
    items: set[str] = field(default_factory=set)
    _about: dict[str, list[Finding]] = field(default_factory=dict)  # by figure; under "" those about none
    _propped: set[str] = field(default_factory=set)  # figures that rest on a doubted symbol or unit
    _claimed: set[Token] = field(default_factory=set)

    @property
    def findings(self) -> list[Finding]:
        return [finding for findings in self._about.values() for finding in findings]

    def add_amount(self, claim: Claim) -> Figure:
        amount = parse_amount(claim.span.text)
        if amount is None and (readings := point_readings(claim.span.text)):
            fraction, thousands = readings
            if not _may_have_three_places(claim.unit):
                return self.add(claim, thousands)
            figure = self.add(claim, fraction)
            return self.flag(figure, "uncertain_meaning", f"the point in {claim.span.text} may be a decimal comma")
        return self.add(claim, amount)

    def add(self, claim: Claim, value: Value | None) -> Figure:
        self.dismiss(claim.span)
        figure = Figure(
            **claim.key.model_dump(),
            value=value,
            unit=claim.unit,
            status=Status.UNREADABLE if value is None else Status.OK,
            evidence=evidence_of(claim.span, claim.clause),
            surcharge=claim.surcharge,
            description=claim.description[:_LONGEST_DESCRIPTION],
        )
        earlier = self.figures.get(figure.id)
        doubts = list(_doubts(claim, value))
        if earlier and earlier.value is not None:
            if _agree(earlier, figure) and (earlier.trusted or doubts):
                return earlier
            if not _agree(earlier, figure):
                return self._conflict(earlier, figure)
        self._about.pop(figure.id, None)  # a clear reading replaces a doubtful one
        self.items.add(figure.item)
        if any(token.word.trust in DOUBTED for span in claim.rests_on for token in span.tokens):
            self._propped.add(figure.id)
        self.figures[figure.id] = figure
        for check, message in doubts:
            figure = self.flag(figure, check, message)
        return figure

    def flag(self, figure: Figure, check: str, message: str, *elsewhere: Evidence) -> Figure:
        figure = self.figures[figure.id] = self.figures[figure.id].flagged(check)
        finding = Finding(
            check=check,
            severity=Severity.REVIEW,
            message=f"{figure.label}: {message}.",
            figures=(figure.id,),
            evidence=(figure.evidence, *elsewhere),
        )
        self._about.setdefault(figure.id, []).append(finding)
        return figure

    def doubts_only_the_digits(self, figure: Figure) -> bool:
        return figure.reasons == ("readers_differ",) and figure.id not in self._propped

    def vouch_for(self, figure: Figure) -> None:
        """Something else in the document has settled this figure's only doubt."""
        self._about.pop(figure.id, None)
        self.figures[figure.id] = figure.model_copy(update={"status": Status.OK, "reasons": ()})

    def report(self, check: str, message: str, evidence: Evidence | None, severity: Severity = Severity.REVIEW) -> None:
        self._about.setdefault("", []).append(
            Finding(check=check, severity=severity, message=message, evidence=(evidence,) if evidence else ())
        )

    def add_repeat(self, figure: Figure, value: Value, span: Span, clause: ClauseNode | None = None) -> None:
        figure = self.figures[figure.id]
        repeat = Repeat(value=value_text(value), evidence=evidence_of(span, clause))
        if all(other.value != repeat.value for other in figure.repeats):
            self.figures[figure.id] = figure.model_copy(update={"repeats": (*figure.repeats, repeat)})

    def add_gross(self, net: Figure, span: Span) -> None:
        """A gross twin that cannot be read checks nothing, and leaves the net figure as it is."""
        self.dismiss(span)
        if (gross := parse_amount(span.text)) is not None and is_read_twice(span):
            self.figures[net.id] = self.figures[net.id].model_copy(update={"gross": gross})
        else:
            message = f"{net.label}: its gross twin “{span.text}” could not be read, so the pair was not checked."
            self.report("unreadable_figure", message, evidence_of(span))

    def dismiss(self, span: Span) -> None:
        """These words are accounted for."""
        self._claimed.update(span.tokens)

    def claimed_tokens(self) -> frozenset[Token]:
        return frozenset(self._claimed)

    def is_claimed(self, span: Span) -> bool:
        return any(token in self._claimed for token in span.tokens)

    def _conflict(self, earlier: Figure, later: Figure) -> Figure:
        message = f"is also given as {later.evidence.raw} {later.unit} on page {later.evidence.page}"
        return self.flag(earlier, "conflicting_values", message, later.evidence)


def evidence_of(span: Span, clause: ClauseNode | None = None) -> Evidence:
    page = span.page
    words = [token.word for token in span.tokens if token.page is page]
    readers = dict.fromkeys(reading.reader for word in words for reading in word.readings)
    return Evidence(
        page=page.number,
        line=words[0].line,
        box=_around([word.box for word in words if word.box]),
        turn=page.turn,
        clause=clause.citation if clause else "",
        raw=span.text[:_LONGEST_DESCRIPTION],
        readings=tuple(
            Reading(reader=reader, text=" ".join(r.text for word in words for r in word.readings if r.reader == reader))
            for reader in readers
        ),
    )


def stamped_words(spans: Iterable[Span]) -> Span:
    """The words under a stamp, where it may have hidden one that changes a figure's meaning."""
    return Span.of(token for span in spans for token in span.tokens if token.word.trust is Trust.OBSCURED)


def is_read_twice(span: Span) -> bool:
    """Whether each word with a digit is the file's own text, or agreed on by two readers."""
    return all(token.word.trust in (Trust.EXACT, Trust.AGREED) for token in span.tokens if _has_digit(token))


def is_exact(span: Span) -> bool:
    """Whether these are the file's own characters, so that none around them can have been lost."""
    return all(token.word.trust is Trust.EXACT for token in span.tokens)


def _may_have_three_places(unit: Unit) -> bool:
    """Only rates do, and no rate per MW."""
    parts = catalogue.unit_parts(unit)
    return catalogue.base_unit(unit) is not None and parts is not None and parts.quantity not in ("MW", "package")


def _has_digit(token: Token) -> bool:
    return any(character in "0123456789" for character in token.word.text)


def _agree(one: Figure, other: Figure) -> bool:
    return (one.base or (one.value, one.unit)) == (other.base or (other.value, other.unit))


def _doubts(claim: Claim, value: Value | None) -> Iterable[tuple[str, str]]:
    if value is None:
        yield "unreadable_figure", f"“{claim.span.text[:60]}” cannot be read as one value"
        return
    numeric = isinstance(value, Decimal)
    # A kind is told by a word that was recognised, not by its letters one by one.
    deciding = [token for span in (claim.span, *claim.rests_on) for token in span.tokens if claim.key.item != "kind"]
    if any(token.word.trust is Trust.CORRECTED for token in deciding):
        yield "uncertain_meaning", "it is written beside a figure that is struck through"
    elif any(token.word.trust is Trust.OBSCURED for token in deciding):
        yield "under_stamp", "a stamp or a signature lies over it"
    elif disputed := next((token for token in deciding if token.word.trust is Trust.DISPUTED), None):
        readings = dict.fromkeys(f"“{reading.text}”" for reading in disputed.word.readings)
        cause = ", ".join(readings) if len(readings) > 1 else "its ink or its column suggests a lost mark"
        yield "readers_differ", f"the readings do not settle “{disputed.word.text}” ({cause})"
    elif not is_read_twice(claim.span) and (numeric or claim.key.item not in ("kind", "company", "seat")):
        yield "readers_differ", f"“{claim.span.text}” was read only once"
    if numeric and _may_be_two(claim.span):
        yield "uncertain_meaning", f"“{claim.span.text}” may be two numbers"
    if claim.doubt:
        yield "uncertain_meaning", claim.doubt


def _may_be_two(span: Span) -> bool:
    """Where no table was recognised, a row's number stands before its amount, with a point or far from it."""
    words = [token.word for token in span.tokens]
    return bool(_ROW_NUMBER_AND_AMOUNT.fullmatch(span.text)) or any(
        left.text.isdigit()
        and right.text[0].isdigit()
        and right.left - left.right > 4 * (right.right - right.left) / len(right.text)
        for left, right in pairwise(words)
    )


def _around(boxes: list[Box]) -> Box | None:
    if not boxes:
        return None
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Box(*(round(edge, 4) for edge in (min(lefts), min(tops), max(rights), max(bottoms))))
