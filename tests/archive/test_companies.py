import pytest

from extractor.archive.companies import company_key
from extractor.archive.grouping import find_company, group_by_company
from extractor.errors import RequestError


@pytest.mark.parametrize(
    "name",
    [
        "Huta Szkła Biała Góra S.A.",
        "HUTA SZKŁA „BIAŁA GÓRA” Spółka Akcyjna",
        "Huta Szkla Biala Gora SA",
        "Huta Szkła Biała Góra Sp. 2 o.o.",
        "Huta Szkła Biała-Góra Sp. z 0.0.",
        "Huta Szkła Biała Góra spółka z ograniczoną odpowiedzialnością",
        "Huta Szkła Biała Góra Sp. z o.o. Sp. k. z siedzibą w Sandomierzu",
        "Huta Szkła BiałaGóra 5.A. w likwidacji",
    ],
)
def test_spellings_share_a_key(name):
    assert company_key(name) == "hutaszklabialagora"


def test_a_legal_word_inside_a_name_stays():
    assert company_key("Nadrzeczna Spółka Gazownictwa Sp. z o.o.") == "nadrzecznaspolkagazownictwa"


def companies_of(decide, *names):
    return group_by_company(decide("approval", f"A.{n}", "2020-01-01", company=name) for n, name in enumerate(names))


@pytest.mark.parametrize(
    "damaged",
    ["Park Przemystowy Źródta", "Park Przernysłowy Zr0dla", "Park Przemsłowy Źródła", "Park Przenysłowy Źródła"],
)
def test_a_damaged_name_joins_the_commonest_spelling(decide, damaged):
    clean = "Park Przemysłowy Źródła Sp. z o.o."
    [company] = companies_of(decide, damaged, clean, clean)
    assert (company.name, company.key, len(company.decisions)) == (clean, "parkprzemyslowyzrodla", 3)


@pytest.mark.parametrize(
    "names",
    [
        ("Dolnośląska Sieć Gazowa", "Górnośląska Sieć Gazowa"),
        ("Elgaz", "Elgas"),
        ("Zakład Gazowniczy w Kole", "Zakład Gazowniczy w Kolnie"),
        ("Zakład Gazowniczy Wola", "Zakład Gazowniczy Wyla"),
        ("Gazownia Krakowska", "Gazownia Rakowska"),
        ("Park Przemysłowy 1", "Park Przemysłowy 2"),
        ("Park Przemysłowy II", "Park Przemysłowy III"),
        ("Energia Puszczy", "Energia Puszczy Obrót"),
    ],
)
def test_different_companies_stay_apart(decide, names):
    assert len(companies_of(decide, *names)) == 2


def test_near_names_with_different_seats_stay_apart(decide):
    first = decide("approval", "A.1", "2020-01-01", company="Gazownia Mazowiecka", seat="Płocku")
    second = decide("approval", "A.2", "2020-01-01", company="Gazownia Marowiecka", seat="Gorlicach")
    assert len(group_by_company([first, second])) == 2


def test_a_cited_case_number_outweighs_heavy_damage_and_a_lost_name(decide):
    approval = decide("approval", "A.1", "2020-01-01")
    damaged = decide("amendment", "A.2", "2020-06-01", company="Gazovvna Nadnolccka", amends="A.1")
    nameless = decide("extension", "A.3", "2020-09-01", company="", amends="A.1")
    [company] = group_by_company([nameless, damaged, approval])
    assert company.decisions == (approval, damaged, nameless)


def test_a_company_is_found_by_part_of_its_name(decide):
    companies = companies_of(decide, "Energia Puszczy S.A.", "Energia Puszczy Obrót S.A.", "Huta Szkła S.A.")
    assert find_company(companies, "szkla").name == "Huta Szkła S.A."
    assert find_company(companies, "energia puszczy").name == "Energia Puszczy S.A."
    with pytest.raises(RequestError, match="2 companies fit"):
        find_company(companies, "energia")
    with pytest.raises(RequestError, match="Did you mean Huta Szkła"):
        find_company(companies, "Huta Skła")
