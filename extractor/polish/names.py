"""Companies' names: their legal forms, and their nominative."""

import re

_LIMITED = r"[s5]?p[.,] ?[z2] ?[o0¢c][.,]? ?[o0][.,]?"  # with OCR's usual slips
_SPELLED_OUT = (
    r"sp\w{1,2}.k\w (?:akcyjn\w+|jawn\w+|komandytow\w+(?:-akcyjn\w+)?|cywiln\w+|[z2] ?[o0]\. ?[o0]\.?"
    r"|[z2] ograniczon\w odpowiedzialno[^\s,;]+)"
)
_ABBREVIATED = r"(?:p\.)?s\. ?a\.|s\.a\b|s\.k\.a\.|sp\. ?[kj]\.|s\.c\.|s\.r\.o\.|a\.s\.|gmbh"
_ONE_FORM = rf"\$\.a\.|\b(?:{_LIMITED}|{_SPELLED_OUT}|{_ABBREVIATED})"

# In folded text. A partnership has two: `Sp. z o.o. Sp. k.`
LEGAL_FORM = re.compile(rf"(?:{_ONE_FORM})(?: (?:{_ONE_FORM}))?")

_TIDIED = (
    (re.compile(rf"\b{_LIMITED}", re.IGNORECASE), "Sp. z o.o."),
    (re.compile(r"\$\.A\.|\bS\.A$"), "S.A."),
    (re.compile(r" 2 (?=ograniczon)"), " z "),
)
_DECLINED_FORM = re.compile(
    r"\b(spółk)[iąę](?= z | akcyjn| jawn| komandyt| cywiln)(?:( \w+)(?:ej|ą)\b)?", re.IGNORECASE
)

# The nouns that names begin with, by their genitive: the nominative, and the ending of an adjective that agrees.
_HEAD_NOUNS = {
    "przedsiębiorstwa": ("przedsiębiorstwo", "e"),
    "towarzystwa": ("towarzystwo", "e"),
    "zakładu": ("zakład", "y"),
    "zespołu": ("zespół", "y"),
    "instytutu": ("instytut", "y"),
    "uniwersytetu": ("uniwersytet", "y"),
    "związku": ("związek", "y"),
    "zakładów": ("zakłady", "e"),
    "spółdzielni": ("spółdzielnia", "a"),
    "elektrociepłowni": ("elektrociepłownia", "a"),
    "ciepłowni": ("ciepłownia", "a"),
    "elektrowni": ("elektrownia", "a"),
    "gazowni": ("gazownia", "a"),
    "kopalni": ("kopalnia", "a"),
    "energetyki": ("energetyka", "a"),
    "fabryki": ("fabryka", "a"),
    "spółki": ("spółka", "a"),
    "gminy": ("gmina", "a"),
    "huty": ("huta", "a"),
}
_GENITIVE_ADJECTIVE = re.compile(r"([\w-]{3,}?)(i?)(?:ego|ej|ych|(?<=i)ch)", re.IGNORECASE)


def tidied(name: str) -> str:
    """With one spelling of `Sp. z o.o.`, and plain OCR slips in the legal form repaired."""
    for pattern, spelling in _TIDIED:
        name = pattern.sub(spelling, name)
    return name


def in_nominative(name: str) -> str:
    """`Miejskiego Zakładu Energetyki Spółki Akcyjnej` is `Miejski Zakład Energetyki Spółka Akcyjna`."""
    words = _DECLINED_FORM.sub(_nominative_form, name).split(" ")
    head = next((index for index, word in enumerate(words) if not _GENITIVE_ADJECTIVE.fullmatch(word)), 0)
    if words[head].lower() not in _HEAD_NOUNS:
        return " ".join(words)
    noun, ending = _HEAD_NOUNS[words[head].lower()]
    # "Zakładu Polskiej Grupy" has an adjective of another gender, which belongs to the next noun.
    agreeing = {"a": ("ej",), "y": ("ego",), "e": ("ch",) if noun.endswith("y") else ("ego",)}[ending]
    last = head + 1 if "".join(words[head + 1 : head + 2]).lower().endswith(agreeing) else head
    for index in range(last + 1):
        words[index] = _cased_as(words[index], noun) if index == head else _nominative_adjective(words[index], ending)
    return " ".join(words)


def _nominative_form(form: re.Match[str]) -> str:
    ending = "A" if form[0].isupper() else "a"
    return form[1] + ending + (form[2] + ending if form[2] else "")


def _nominative_adjective(word: str, ending: str) -> str:
    match = _GENITIVE_ADJECTIVE.fullmatch(word)
    if match is None:
        return word
    stem, is_soft = match[1], bool(match[2])
    ending = {"y": "i", "e": "ie", "a": "a"}[ending] if is_soft else ending
    return stem + (ending.upper() if word.isupper() else ending)


def _cased_as(model: str, word: str) -> str:
    return word.upper() if model.isupper() else word.capitalize()
