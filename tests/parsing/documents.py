"""Small invented decisions for the parsers' tests."""

from extractor.model import Sector, Source, value_text
from extractor.pipeline import decisions_from
from extractor.read.options import Limits, ReadOptions
from extractor.read.text.pages import read_text

APPROVES = "zatwierdzam Taryfę dla paliw gazowych nr 2, stanowiącą załącznik do decyzji, na okres 12 miesięcy."
COMPANY = "przedsiębiorstwa energetycznego Gaz Dolina Sp. z o.o. z siedzibą w Jaśle"
DISTRIBUTION = "Grupa\tStawka zmienna [gr/kWh]\n"


def decision_text(tariff="", ruling=APPROVES, applicant=COMPANY, day="9 marca 2023", reasons="Koszty są uzasadnione."):
    return f"""DRG.DRG-2.4212.5.2023.AB

Warszawa, dnia {day} r.

DECYZJA

Na podstawie art. 47 ustawy – Prawo energetyczne, po rozpatrzeniu wniosku {applicant},

{ruling}

UZASADNIENIE

{reasons}

POUCZENIE

Od decyzji służy odwołanie do Sądu Okręgowego. Opłata wynosi 100,00 zł.

TARYFA DLA PALIW GAZOWYCH

{tariff}
"""


def extract_all(content, sector="gas"):
    data = content.encode() if isinstance(content, str) else content
    pages = read_text(data, Limits())
    source = Source(name="a.txt", path="a.txt", sha256="0", pages=len(pages))
    return decisions_from(pages, source, ReadOptions(sectors=frozenset({Sector(sector)})))


def extract(content, sector="gas"):
    (decision,) = extract_all(content, sector)
    return decision


def stated(decision, *sections):
    """Each figure as `value unit`, with its status unless that is `ok`."""
    return {
        figure.label: " ".join(
            filter(None, (value_text(figure.value), figure.unit, figure.status * (not figure.trusted)))
        )
        for figure in decision.figures
        if figure.section in sections or not sections
    }


def figures(tariff, *sections, **frame):
    return stated(extract(decision_text(tariff, **frame)), *sections)


def checks(decision):
    return [finding.check for finding in decision.findings]


def rates(tariff, **frame):
    return {label.removeprefix("rate/"): value for label, value in figures(tariff, "rate", **frame).items()}


def sector_rates(sector, tariff):
    """The rates of a heat or electricity tariff, by their ids."""
    subject = {"heat": "ciepła", "electricity": "energii elektrycznej"}[sector]
    text = decision_text(tariff).replace("paliw gazowych", subject).replace("PALIW GAZOWYCH", subject.upper())
    decision = extract(text.replace("4212", "4210" if sector == "heat" else "4211"), sector)
    return {
        figure.id.removeprefix("rate/"): f"{value_text(figure.value)} {figure.unit}" + " review" * (not figure.trusted)
        for figure in decision.select("rate")
    }
