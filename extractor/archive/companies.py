"""One key for a company, however its name is spelt."""

import re

from extractor.polish.names import in_nominative
from extractor.polish.text import fold

_SEAT = re.compile(r"\bz siedziba\b.*")
# A legal form ends a name, so `Spółka` inside one stays. Scans turn `o.o.` into `0.0.` and `S` into `5`.
_LEGAL_FORM = re.compile(
    r" (?:[s5]p(?:o[lt]ka)? ?(?:[z27] ?[o0] ?[o0]|z ogr\w* odp\w*|akcyjna|jawna|cywilna|komandyt\w+(?: akcyjna)?|[kj])"
    r"|[s5] ?a|s ?k ?a|s c|p s a|prosta spolka akcyjna|w likwidacji|w upadlosci|w restrukturyzacji)$"
)
_MOST_LEGAL_FORMS = 3  # as in `Sp. z o.o. Sp. k. w likwidacji`


def name_words(name: str) -> list[str]:
    """The words that tell a company from others: no case, diacritics, punctuation, legal form or seat."""
    text = _SEAT.sub("", " ".join(re.findall(r"[^\W_]+", fold(in_nominative(name))))).strip()
    for _ in range(_MOST_LEGAL_FORMS):
        text = _LEGAL_FORM.sub("", text)
    return text.split()


def company_key(name: str) -> str:
    """The same for every clean spelling of one name. `grouping` also joins names that OCR has damaged."""
    return "".join(name_words(name))
