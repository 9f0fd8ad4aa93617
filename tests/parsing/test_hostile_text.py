"""Below the limits, no input makes a parser's work explode. The caps are far above what linear work needs."""

import subprocess
import sys

import pytest

from tests.parsing.documents import decision_text

resource = pytest.importorskip("resource")

_SECONDS, _BYTES = 30, 6 * 2**30
_LINE = 19_000
PIECES = [
    "1",
    "1,",
    "1 ",
    "1.",
    "W-1, ",
    "b < ",
    "$",
    "*a",
    "<sup>",
    "za ",
    "od dnia 1 maja 2020 r. ",
    "zł/",
    "(",
    ". ",
]
PIECES += [
    "cena gazu 1,00 gr/kWh, ",
    "opłata za plombę 5,00 zł, ",
    "Taryfa ",
    "DRG.",
    "\t",
    "a\t1,0\t",
    "1,0  ",
    "A ",
    "= 3 * ",
]
BODIES = {
    f"lines of {piece!r}": "1. Opłaty dodatkowe\n" + ("Aa " + piece * (_LINE // len(piece)) + "\n") * 4
    for piece in PIECES
}
BODIES |= {
    "many clauses": "\n".join(f"{n % 30 + 1}.{n % 7 + 1}. Za plombę pobiera się {n},00 zł." for n in range(4000)),
    "many fees": "1. Usługi na zlecenie\n" + "\n".join(f"a) Za usługę pobiera się {n},00 zł." for n in range(3000)),
    "one endless paragraph": "1. Ceny\n" + "cena gazu dla grupy W-1 do 110 kWh/h wynosi 1,00 gr/kWh i\n" * 4000,
    "a long table": "Grupa\tCena [gr/kWh]\n" + "\n".join(f"W-{n % 99}.{n // 99}\t20,100" for n in range(4000)),
    "a long aligned table": "Grupa     Cena [gr/kWh]     Moc\n"
    + "W-1       20,100\nW-2       20,100      b < 5\n" * 2000,
    "a long OCR table": "1. Ceny:\nGrupa Cena gazu stata zmienna gr/kWh zt/m-c\n" + "W-1 20,100 4,00 3,100\n" * 4000,
    "a heading of one word": "1. Stawki\n  Grupa   " + "Stawka " * 2000 + "\n  W-1      4,10      5,10" * 2,
    "many tables": "Grupa\tCena [gr/kWh]\nW-1\t20,100\n\nCeny:\n\n" * 2000,
    "many pages": "W-1     20,100\nW-2     20,100\n\f" * 1900,
    "many decisions": "DECYZJA\nNa podstawie art. 47 zatwierdzam taryfę dla gazu.\n" * 1500,
}


def _cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (_BYTES, _BYTES))


@pytest.mark.parametrize("name", BODIES)
def test_it_ends_within_the_caps(name):
    program = "import sys, tests.parsing.documents as d; print(d.extract_all(sys.stdin.buffer.read())[0].kind)"
    done = subprocess.run(
        [sys.executable, "-c", program],
        input=decision_text(BODIES[name]).encode(),
        capture_output=True,
        timeout=_SECONDS,
        preexec_fn=_cap_memory,
        check=False,
    )
    assert done.stdout.strip() == b"approval", done.stderr[-600:]
