"""Removing what converters leave in text: Markdown, HTML tags and LaTeX."""

import html
import re

RAISED = str.maketrans("0123456789)(", "⁰¹²³⁴⁵⁶⁷⁸⁹⁾⁽")
_SIGNS = {"leq": "≤", "le": "≤", "leqslant": "≤", "geq": "≥", "ge": "≥", "geqslant": "≥", "lt": "<", "gt": ">"}
_SIGNS |= {"cdot": "·", "times": "×", "circ": "°", "mu": "µ", "div": "÷"}
_SUPERSCRIPT = re.compile(r" ?<sup>([^<]{0,12})</sup>|\^\{([0-9()]{1,4})\}|\^([0-9])", re.IGNORECASE)
_TAG = re.compile(r"</?(?:b|i|u|em|strong|sub|span|p)>", re.IGNORECASE)
_MATH = re.compile(r"\$\$([^$]{1,400})\$\$|\$([^$\t]{1,200})\$")
# A dollar sign is also what OCR makes of `ś`.
_REAL_MATH = re.compile(r"[\\_^<>=]|^\w{1,2}$")
_BRACED = r"\{((?:[^{}]|\{[^{}]{0,40}\}){0,80})\}"
_EMPHASIS = re.compile(r"(?<![\w*)])\*(?=[^\W\d]|\[|[0-9]{1,4}[ .][^\W\d])([^*\t]{1,200}[^\s*])\*")


def strip_markup(line: str) -> str:
    line = re.sub(r"(?<![\w,]),,(?=\w)", "„", line)
    if not re.search(r"[<$*#^&\\]", line):
        return line
    line = _MATH.sub(_math, line)
    line = _SUPERSCRIPT.sub(lambda match: (match[1] or match[2] or match[3] or "").translate(RAISED), line)
    line = re.sub(r"<br ?/?>", " ", _TAG.sub("", line), flags=re.IGNORECASE)
    line = re.sub(r"(?<=\w)\*{3}(?=\w)", "* ", re.sub(r"^#{1,6} ", "", line))
    line = re.sub(r"(?<=[\w.])\*{2,3}(?=\w)|(?<=[a-z]\.)\*(?=[^\W\d])", " ", line)
    line = re.sub(r"\*\*(?!\))" if line.count("**") % 2 else r"\*\*", "", line)
    line = re.sub(r"\\([*_.#|\[\]-])", r"\1", _EMPHASIS.sub(r"\1", line))
    return re.sub(r"&#?\w{2,6};", lambda entity: html.unescape(entity[0]).replace("\xa0", " "), line)


def _math(match: re.Match[str]) -> str:
    formula = match[1] or match[2]
    if not match[1] and not _REAL_MATH.search(formula):
        return match[0]
    formula = re.sub(rf"\\frac{_BRACED}{_BRACED}", r"(\1)/(\2)", formula, flags=re.IGNORECASE).replace("{,}", ",")
    formula = _SUPERSCRIPT.sub(lambda raised: (raised[2] or raised[3] or "").translate(RAISED), formula)
    formula = re.sub(r"\\([A-Za-z]+)", lambda command: _SIGNS.get(command[1].lower(), ""), formula)
    return " ".join(re.sub(r"[{}_^]", "", re.sub(r"\\[ ,;]", " ", formula)).split())
