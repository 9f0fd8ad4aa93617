"""Finding the amounts in a text, each with the unit after it."""

import re
from dataclasses import dataclass, replace

from extractor.layout.span import Span
from extractor.model import Unit
from extractor.polish.numbers import FOOTNOTE_MARK, NUMBER
from extractor.polish.units import UnitMention, unit_after

# A damaged amount is found whole, so that its clean end is never taken for the figure.
_DAMAGED = r"(?<![\w,.])[0-9OQlI¢%][0-9OQlIS¢%]{0,5}(?:, ?|\.(?=[0-9]{2,4}[OlI¢%]))[0-9OolISB§¢%]{2,6}(?![\w,]|\.[0-9])"
_COMMA_LOST = r"(?<![\w,./-])(?:[0-9]{1,3}\.? ?)?[0-9]{1,3} [0-9]{2}(?= ?(?i:z[łlt]|pln))"
_SMUDGED = r"(?<!\S)(?=[^\s#%&$(){}\[\]|!?]*[#%&$({}\[\]|!?])[0-9][^\s,]{0,6},[^\s,]{1,4}(?= (?i:z[łlt]|gr)\b)"
_COMMA_AS_POINT = r"(?<![\w,./-])[1-9][0-9]{0,2}[. ][0-9]{3}\.[0-9]{2}(?![0-9]|[.,][0-9])"
_ONE_MISREAD = r"(?<![A-ZĄĘ]{2} )(?<= )[Il] [0-9]{3},[0-9]{2}"
_AMOUNT = re.compile(
    rf"(?=[0-9OQlI¢%])(?:{_SMUDGED}|{_COMMA_AS_POINT}|{_ONE_MISREAD}|{_COMMA_LOST}"
    rf"|(?<![^\W\d_])(?<!/){NUMBER}(?![OlI¢%]| ?, [0-9]{{2,4}} ?(?i:z|gr))|{_DAMAGED})"
    rf"(?:{FOOTNOTE_MARK})?"
)
_DIGIT = re.compile("[0-9]")
_ANY_SIDE = re.compile("netto|brutto|vat")
_SIDE = r"(?:netto|bez vat|\+ ?vat|(?P<gross>brutto|z (?:podatkiem )?vat))"
_SIDE_BEFORE = re.compile(rf"{_SIDE}[: -]*$")
_SIDE_AFTER = re.compile(rf" ?\(?{_SIDE}")
_SYMBOL_SO_FAR = re.compile(r"[A-Z][a-z]?[-–]$")
_CITED = re.compile(r"(?:pkt|punk\w+|ust|art|poz|nr|§)\.? ?$")
_SHARE_CAPITAL = re.compile(r"kapita\w+ (?:zak.adow|wp.acon|akcyjn)[^0-9]{0,35}$")  # on a company's stamp or letterhead


@dataclass(frozen=True)
class Amount:
    number: Span
    start: int
    end: int  # with its unit
    mention: UnitMention | None
    unit_span: Span
    gross: bool | None = None  # where a word right beside it says so

    @property
    def unit(self) -> Unit | None:
        return self.mention.unit if self.mention else None

    @property
    def is_money(self) -> bool:
        return self.mention is not None and self.mention.is_money


def amounts_in(span: Span) -> list[Amount]:
    if not _DIGIT.search(span.text):
        return []
    found = []
    has_capital = "kapita" in span.folded
    for match in _AMOUNT.finditer(span.text):
        start = match.start()
        if not _DIGIT.search(match[0]) or _CITED.search(span.folded, max(0, start - 9), start):
            continue
        if (
            has_capital
            and len(match[0].partition(",")[0]) > 3
            and _SHARE_CAPITAL.search(span.folded, max(0, start - 60), start)
        ):
            continue
        if _SYMBOL_SO_FAR.search(span.text[max(0, start - 4) : start]):
            if "," not in match[0]:
                continue
            start += match[0].find(" ") + 1  # in `L-3 176,26` the 3 is the group's
        mention = unit_after(span.folded, match.end())
        unit_span = span.cut(mention.start, mention.end) if mention else Span()
        found.append(
            Amount(span.cut(start, match.end()), start, mention.end if mention else match.end(), mention, unit_span)
        )
    return _with_vat_sides(span, found) if _ANY_SIDE.search(span.folded) else found


def _with_vat_sides(span: Span, amounts: list[Amount]) -> list[Amount]:
    """A text puts "netto" and "brutto" either before each amount or after each."""
    before = [_SIDE_BEFORE.search(span.folded[max(0, amount.start - 14) : amount.start]) for amount in amounts]
    after = [_SIDE_AFTER.match(span.folded, amount.end) for amount in amounts]
    sides = before if sum(map(bool, before)) > sum(map(bool, after)) else after
    return [replace(a, gross=side["gross"] is not None) if side else a for a, side in zip(amounts, sides, strict=True)]
