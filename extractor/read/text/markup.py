"""Removing what converters leave in text: Markdown, HTML tags and LaTeX."""

import html
import re

RAISED = str.maketrans("0123456789)(", "⁰¹²³⁴⁵⁶⁷⁸⁹⁾⁽")

_TYPED_LOW_QUOTE = re.compile(r"(?<![\w,]),,(?=\w)")
_ANY_MARKUP = re.compile(r"[<$*#^&\\]")
_SUPERSCRIPT = re.compile(r" ?<sup>([^<]{0,12})</sup>|\^\{([0-9()]{1,4})\}|\^([0-9])", re.IGNORECASE)

_TAG = re.compile(r"</?(?:b|i|u|em|strong|sub|span|p)>", re.IGNORECASE)
_BREAK_TAG = re.compile(r"<br ?/?>", re.IGNORECASE)
_ENTITY = re.compile(r"&#?\w{2,6};")

_HEADING_MARK = re.compile(r"^#{1,6} ")
_ITALIC_INTO_BOLD = re.compile(r"(?<=\w)\*{3}(?=\w)")  # *gaz***W-1**
_STARS_FOR_A_SPACE = re.compile(r"(?<=[\w.])\*{2,3}(?=\w)|(?<=[a-z]\.)\*(?=[^\W\d])")
_BOLD = re.compile(r"\*\*")
_BOLD_BUT_NO_FOOTNOTE = re.compile(r"\*\*(?!\))")
_EMPHASIS = re.compile(r"(?<![\w*)])\*(?=[^\W\d]|\[|[0-9]{1,4}[ .][^\W\d])([^*\t]{1,200}[^\s*])\*")
_ESCAPED = re.compile(r"\\([*_.#|\[\]-])")

_MATH = re.compile(r"\$\$([^$]{1,400})\$\$|\$([^$\t]{1,200})\$")
_REAL_MATH = re.compile(r"[\\_^<>=]|^\w{1,2}$")  # a dollar sign is also what OCR makes of `ś`
_BRACED = r"\{((?:[^{}]|\{[^{}]{0,40}\}){0,80})\}"
_FRACTION = re.compile(rf"\\frac{_BRACED}{_BRACED}", re.IGNORECASE)
_COMMAND = re.compile(r"\\([A-Za-z]+)")
_THIN_SPACE = re.compile(r"\\[ ,;]")
_GROUPING = re.compile(r"[{}_^]")
_SIGNS = {"leq": "≤", "le": "≤", "leqslant": "≤", "geq": "≥", "ge": "≥", "geqslant": "≥", "lt": "<", "gt": ">"}
_SIGNS |= {"cdot": "·", "times": "×", "circ": "°", "mu": "µ", "div": "÷"}


def strip_markup(line: str) -> str:
    line = _TYPED_LOW_QUOTE.sub("„", line)
    if not _ANY_MARKUP.search(line):
        return line
    line = _with_superscripts(_MATH.sub(_math, line))
    line = _without_markdown(_BREAK_TAG.sub(" ", _TAG.sub("", line)))
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]).replace("\xa0", " "), line)


def _with_superscripts(text: str) -> str:
    return _SUPERSCRIPT.sub(lambda match: "".join(match.groups("")).translate(RAISED), text)


def _without_markdown(line: str) -> str:
    line = _HEADING_MARK.sub("", line)
    line = _STARS_FOR_A_SPACE.sub(" ", _ITALIC_INTO_BOLD.sub("* ", line))
    has_unpaired_stars = line.count("**") % 2
    line = (_BOLD_BUT_NO_FOOTNOTE if has_unpaired_stars else _BOLD).sub("", line)
    return _ESCAPED.sub(r"\1", _EMPHASIS.sub(r"\1", line))


def _math(match: re.Match[str]) -> str:
    displayed, inline = match.groups()
    if inline and not _REAL_MATH.search(inline):
        return match[0]
    formula = _with_superscripts(_FRACTION.sub(r"(\1)/(\2)", displayed or inline).replace("{,}", ","))
    formula = _COMMAND.sub(lambda command: _SIGNS.get(command[1].lower(), ""), formula)
    return " ".join(_GROUPING.sub("", _THIN_SPACE.sub(" ", formula)).split())
