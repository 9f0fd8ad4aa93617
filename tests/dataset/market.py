"""An invented market of 50 decisions, in which every answer can be worked out by hand.

Ten sellers each have a tariff for each year from 2022 to 2026. Seller n charges 10 + n + (year − 2022) gr/kWh, and
5 + n zł a month. Its W-2 is for households, and its W-5, with a far higher subscription, for industry. Delta calls
them the other way round. Alfa's tariff of 2026 runs to the end of March 2027.
"""

from extractor.model import Decision
from tests.export.samples import decision, figure, store

SELLERS = ["Alfa", "Beta", "Gamma", "Delta", "Epsilon", "Zeta", "Jota", "Kappa", "Lambda", "Omega"]
YEARS = range(2022, 2027)


def tariff(number, year, *more):
    name = SELLERS[number]
    small, large = ("W-5", "W-2") if name == "Delta" else ("W-2", "W-5")
    price, until = 10 + number + year - 2022, "2027-03-31" if (name, year) == ("Alfa", 2026) else f"{year}-12-31"
    lines = [f"DECYZJA {name} {year}", f"{small}\t{price},000\t{5 + number},00", f"{large}\t9,000\t120,00"]
    figures = [
        figure("decision/valid_from", f"{year}-01-01"),
        figure("decision/valid_until", until),
        figure(f"group/capacity_max/{small}", "110", "kWh/h"),
        figure(f"group/capacity_min/{large}", "110", "kWh/h"),
        figure(f"rate/gas_price/{small}/exempt", f"{price}.000", "gr/kWh", line=2),
        figure(f"rate/gas_price/{small}/heating", f"{price}.390", "gr/kWh", line=2),
        figure(f"rate/subscription/{small}", f"{5 + number}.00", "zł/month", line=2),
        figure(f"rate/gas_price/{large}/exempt", "9.000", "gr/kWh", line=3),
        figure(f"rate/gas_price/{large}/heating", "9.390", "gr/kWh", line=3),
        figure(f"rate/subscription/{large}", "120.00", "zł/month", line=3),
    ]
    return made(name, f"{name}-{year}", f"{year - 1}-12-01", "\n".join(lines), *figures, *more)


def made(name, case, day, text, *figures):
    """The decision, and the text of its source."""
    sample = decision(name=f"{case}.txt", company=f"{name} Gaz S.A.", case=f"DRG.{case}", day=day, text=text)
    stated = {each.id: each for each in (*sample.select("decision"), *figures)}
    return Decision(source=sample.source, figures=tuple(stated.values())), text


def put(folder, result, text):
    (folder / "in").mkdir(exist_ok=True)
    (folder / "in" / result.source.name).write_bytes(text.encode())
    store(folder / "out", result, result.source.name.replace(".txt", ".json"))


def write_market(folder):
    """Sources in `in`, and results in `out`."""
    for number in range(len(SELLERS)):
        for year in YEARS:
            put(folder, *tariff(number, year))
    return folder / "out"
