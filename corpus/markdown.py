"""Markdown as the plain text that it would print as."""

import re

_TABLE_RULE = re.compile(r"^\|[-:| ]+\|\n", re.MULTILINE)
_RAISED = str.maketrans("0123456789()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾")


def without_markdown(text: str) -> str:
    """Only a text with a Markdown table is taken for Markdown. Elsewhere `*` is a footnote mark or a times sign."""
    if not _TABLE_RULE.search(text):
        return text
    text = re.sub(r"(?m)^\|(.*)\|$", lambda row: row[1].replace("|", "\t"), _TABLE_RULE.sub("", text))
    text = re.sub(r"<sup>(.*?)</sup>", lambda mark: mark[1].translate(_RAISED), text)
    text = re.sub(r"(?m)^---$", "\f", text).replace(r"\cdot", "·")
    return re.sub(r"(?m)^#+ |^- (?=[a-z]\))|[*$]", "", text)
