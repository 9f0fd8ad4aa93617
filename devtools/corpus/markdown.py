"""Markdown as the plain text that it would print as."""

import re

from extractor.read.text.markup import strip_markup

_TABLE_RULE = re.compile(r"^\|[-:| ]+\|\n", re.MULTILINE)
_BOLD = re.compile(r"\*\*\w[^*\n]+\*\*")
_RAISED = str.maketrans("0123456789()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾")


def without_markdown(text: str) -> str:
    """A table or bold print shows a text to be Markdown. Elsewhere `*` is a footnote mark or a times sign."""
    if not _TABLE_RULE.search(text):
        return _without_residue(text) if _BOLD.search(text) else text
    text = re.sub(r"(?m)^\|(.*)\|$", lambda row: row[1].replace("|", "\t"), _TABLE_RULE.sub("", text))
    text = re.sub(r"<sup>(.*?)</sup>", lambda mark: mark[1].translate(_RAISED), text)
    text = re.sub(r"(?m)^---$", "\f", text).replace(r"\cdot", "·")
    return re.sub(r"(?m)^#+ |^- (?=[a-z]\))|[*$]", "", text)


def _without_residue(text: str) -> str:
    """A converter's text has tabbed tables, and LaTeX and bullets that the page never showed."""
    return "\n".join(re.sub(r"^ *- (?=\w+[.)])", "", strip_markup(line)) for line in text.split("\n"))
