"""The product's verdicts, made stricter by what is known of our own golden files."""

import re
from collections.abc import Sequence
from dataclasses import replace

from extractor.model import Decision, Golden
from extractor.regression import verdicts
from extractor.regression.verdicts import Judgement, Verdict

# Each of our golden files lists all of these, so a trusted one that it lacks was made up.
LISTED_IN_FULL = re.compile(r"rate/|group/(capacity|annual)_")


def judge(golden: Golden, decisions: Sequence[Decision]) -> list[Judgement]:
    return [
        replace(each, verdict=Verdict.WRONG) if each.verdict is Verdict.UNLISTED else each
        for each in verdicts.judge(golden, decisions)
        if each.verdict is not Verdict.UNLISTED or LISTED_IN_FULL.match(each.figure)
    ]
